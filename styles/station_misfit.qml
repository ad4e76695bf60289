<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="&lt; 0.7" filter="&quot;rms&quot; &lt; 0.7" symbol="0" />
   <rule key="rule1" label="0.7 – 1" filter="&quot;rms&quot; &gt;= 0.7 AND &quot;rms&quot; &lt; 1" symbol="1" />
   <rule key="rule2" label="1 – 1.5" filter="&quot;rms&quot; &gt;= 1 AND &quot;rms&quot; &lt; 1.5" symbol="2" />
   <rule key="rule3" label="1.5 – 2" filter="&quot;rms&quot; &gt;= 1.5 AND &quot;rms&quot; &lt; 2" symbol="3" />
   <rule key="rule4" label="2 – 3" filter="&quot;rms&quot; &gt;= 2 AND &quot;rms&quot; &lt; 3" symbol="4" />
   <rule key="rule5" label="3 – 5" filter="&quot;rms&quot; &gt;= 3 AND &quot;rms&quot; &lt; 5" symbol="5" />
   <rule key="rule6" label="5 – 7" filter="&quot;rms&quot; &gt;= 5 AND &quot;rms&quot; &lt; 7" symbol="6" />
   <rule key="rule7" label="7 – 10" filter="&quot;rms&quot; &gt;= 7 AND &quot;rms&quot; &lt; 10" symbol="7" />
   <rule key="rule8" label="≥ 10" filter="&quot;rms&quot; &gt;= 10" symbol="8" />
  </rules>
  <symbols>
   <symbol type="fill" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="245,238,122,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="1" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="195,224,128,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="2" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="138,207,145,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="3" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="86,184,166,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="4" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="49,155,184,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="5" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="44,120,178,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="6" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="42,86,162,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="7" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="36,54,132,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="fill" name="8" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="20,26,82,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.14" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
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
