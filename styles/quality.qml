<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <labeling type="rule-based">
  <rules key="labels">
   <rule key="label0" filter="coalesce(try(to_real(replace(@mtgis_captions, ',', '.'))), to_real(@mtgis_captions_default)) &lt;&gt; 0">
    <settings>
     <text-style fieldName="'Period ' || with_variable('v', &quot;period_s&quot;, if(abs(round(@v, 2 - floor(log10(abs(@v) + 1e-30))) - @v) &lt;= 1e-6 * abs(@v), round(@v, 2 - floor(log10(abs(@v) + 1e-30))), round(@v, 1 - floor(log10(abs(@v) + 1e-30))))) || ' s'" isExpression="1" fontSize="10" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.71" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="1" quadOffset="8" priority="10" offsetUnits="MM" yOffset="0" geometryGeneratorEnabled="1" geometryGenerator="CASE WHEN @map_crs_definition = layer_property(@layer, 'crs_definition') THEN make_point(x_min(@map_extent) + 0.01 * @map_extent_height, y_max(@map_extent) - 0.01 * @map_extent_height) WHEN @map_crs LIKE 'E%' AND @layer_crs LIKE 'E%' THEN transform(make_point(x_min(@map_extent) + 0.01 * @map_extent_height, y_max(@map_extent) - 0.01 * @map_extent_height), @map_crs, @layer_crs) ELSE make_point(x_min(layer_property(@layer, 'extent')), y_max(layer_property(@layer, 'extent'))) END" geometryGeneratorType="PointGeometry" />
     <rendering limitNumLabels="1" maxNumLabels="1" drawLabels="1" obstacle="0" />
    </settings>
   </rule>
  </rules>
 </labeling>
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="Masked or doubtful values" filter="&quot;period_from_s&quot; &lt;= coalesce(try(to_real(replace(@mtgis_period, ',', '.'))), to_real(@mtgis_period_default)) AND &quot;period_to_s&quot; &gt; coalesce(try(to_real(replace(@mtgis_period, ',', '.'))), to_real(@mtgis_period_default)) AND (&quot;relative_error&quot; IS NULL OR &quot;relative_error&quot; &lt;= coalesce(try(to_real(replace(@mtgis_max_error, ',', '.'))), to_real(@mtgis_max_error_default)))">
    <rule key="rule0.0" label="&lt; 5 %" filter="&quot;weak_percent&quot; &lt; 5" symbol="0" />
    <rule key="rule0.1" label="5 – 10 %" filter="&quot;weak_percent&quot; &gt;= 5 AND &quot;weak_percent&quot; &lt; 10" symbol="1" />
    <rule key="rule0.2" label="10 – 20 %" filter="&quot;weak_percent&quot; &gt;= 10 AND &quot;weak_percent&quot; &lt; 20" symbol="2" />
    <rule key="rule0.3" label="20 – 30 %" filter="&quot;weak_percent&quot; &gt;= 20 AND &quot;weak_percent&quot; &lt; 30" symbol="3" />
    <rule key="rule0.4" label="30 – 50 %" filter="&quot;weak_percent&quot; &gt;= 30 AND &quot;weak_percent&quot; &lt; 50" symbol="4" />
    <rule key="rule0.5" label="50 – 75 %" filter="&quot;weak_percent&quot; &gt;= 50 AND &quot;weak_percent&quot; &lt; 75" symbol="5" />
    <rule key="rule0.6" label="≥ 75 %" filter="&quot;weak_percent&quot; &gt;= 75" symbol="6" />
   </rule>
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
        <Option name="color" type="QString" value="178,220,130,255" />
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
        <Option name="color" type="QString" value="98,194,160,255" />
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
   <symbol type="fill" name="4" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', centroid($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="42,108,176,255" />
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
        <Option name="color" type="QString" value="41,63,148,255" />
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
    <Option type="QString" value="mtgis_period_default" />
   </Option>
   <Option name="variableValues" type="StringList">
    <Option type="QString" value="1" />
    <Option type="QString" value="1e30" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
   </Option>
  </Option>
 </customproperties>
 <previewExpression>"station"</previewExpression>
</qgis>
