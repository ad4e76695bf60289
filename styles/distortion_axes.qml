<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="axes of E" filter="" symbol="0" />
   <rule key="rule1" label="axes of B" filter="" symbol="1" />
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('whole', with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))), collect_geometries(geometry_n(@whole, 1), geometry_n(@whole, 2))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="255,255,255,255" />
        <Option name="line_width" type="QString" value="0.62" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="213,94,0,255" />
        <Option name="line_width" type="QString" value="0.4" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="1" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('whole', with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))), collect_geometries(geometry_n(@whole, 3), geometry_n(@whole, 4))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="255,255,255,255" />
        <Option name="line_width" type="QString" value="0.62" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="0,114,178,255" />
        <Option name="line_width" type="QString" value="0.4" />
        <Option name="line_style" type="QString" value="dash" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <customproperties>
  <Option type="Map">
   <Option name="variableNames" type="StringList">
    <Option type="QString" value="mtgis_scale_default" />
    <Option type="QString" value="mtgis_max_error_default" />
    <Option type="QString" value="mtgis_spread_default" />
    <Option type="QString" value="mtgis_captions_default" />
   </Option>
   <Option name="variableValues" type="StringList">
    <Option type="QString" value="1" />
    <Option type="QString" value="1e30" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
   </Option>
  </Option>
 </customproperties>
 <previewExpression>"station"</previewExpression>
</qgis>
