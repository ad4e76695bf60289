<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="&lt; 0.1" filter="&quot;shift_factor&quot; &lt; 0.1" symbol="0" />
   <rule key="rule1" label="0.1 – 0.2" filter="&quot;shift_factor&quot; &gt;= 0.1 AND &quot;shift_factor&quot; &lt; 0.2" symbol="1" />
   <rule key="rule2" label="0.2 – 0.5" filter="&quot;shift_factor&quot; &gt;= 0.2 AND &quot;shift_factor&quot; &lt; 0.5" symbol="2" />
   <rule key="rule3" label="0.5 – 0.8" filter="&quot;shift_factor&quot; &gt;= 0.5 AND &quot;shift_factor&quot; &lt; 0.8" symbol="3" />
   <rule key="rule4" label="0.8 – 1.25" filter="&quot;shift_factor&quot; &gt;= 0.8 AND &quot;shift_factor&quot; &lt; 1.25" symbol="4" />
   <rule key="rule5" label="1.25 – 2" filter="&quot;shift_factor&quot; &gt;= 1.25 AND &quot;shift_factor&quot; &lt; 2" symbol="5" />
   <rule key="rule6" label="2 – 5" filter="&quot;shift_factor&quot; &gt;= 2 AND &quot;shift_factor&quot; &lt; 5" symbol="6" />
   <rule key="rule7" label="5 – 10" filter="&quot;shift_factor&quot; &gt;= 5 AND &quot;shift_factor&quot; &lt; 10" symbol="7" />
   <rule key="rule8" label="≥ 10" filter="&quot;shift_factor&quot; &gt;= 10" symbol="8" />
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="143,10,38,255" />
        <Option name="line_width" type="QString" value="1.1" />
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
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="208,59,41,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="2" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="243,132,61,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="3" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="250,198,81,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="4" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="214,230,153,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="5" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="137,208,218,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="6" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="76,156,209,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="7" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="53,96,180,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="8" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="26,26,26,255" />
        <Option name="line_width" type="QString" value="1.32" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="39,37,122,255" />
        <Option name="line_width" type="QString" value="1.1" />
        <Option name="line_style" type="QString" value="solid" />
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
