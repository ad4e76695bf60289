<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <labeling type="rule-based">
  <rules key="labels">
   <rule key="label0" filter="coalesce(try(to_real(replace(@mtgis_captions, ',', '.'))), to_real(@mtgis_captions_default)) &lt;&gt; 0">
    <settings>
     <text-style fieldName="'Depth ' || with_variable('d', if(coalesce(@mtgis_ground, '') &lt;&gt; '', coalesce(try(to_real(replace(@mtgis_depth, ',', '.'))), to_real(@mtgis_depth_default)), &quot;depth_m&quot;), if(abs(@d) &lt; 999.5, with_variable('v', @d, if(abs(round(@v, 2 - floor(log10(abs(@v) + 1e-30))) - @v) &lt;= 1e-6 * abs(@v), round(@v, 2 - floor(log10(abs(@v) + 1e-30))), round(@v, 1 - floor(log10(abs(@v) + 1e-30))))) || ' m', with_variable('v', @d / 1000, if(abs(round(@v, 2 - floor(log10(abs(@v) + 1e-30))) - @v) &lt;= 1e-6 * abs(@v), round(@v, 2 - floor(log10(abs(@v) + 1e-30))), round(@v, 1 - floor(log10(abs(@v) + 1e-30))))) || ' km')) || ' below ' || if(coalesce(@mtgis_ground, '') &lt;&gt; '', 'the model''s datum', 'ground')" isExpression="1" fontSize="10" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.71" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="1" quadOffset="8" priority="10" offsetUnits="MM" yOffset="5" geometryGeneratorEnabled="1" geometryGenerator="CASE WHEN @map_crs_definition = layer_property(@layer, 'crs_definition') THEN make_point(x_min(@map_extent) + 0.01 * @map_extent_height, y_max(@map_extent) - 0.01 * @map_extent_height) WHEN @map_crs LIKE 'E%' AND @layer_crs LIKE 'E%' THEN transform(make_point(x_min(@map_extent) + 0.01 * @map_extent_height, y_max(@map_extent) - 0.01 * @map_extent_height), @map_crs, @layer_crs) ELSE make_point(x_min(layer_property(@layer, 'extent')), y_max(layer_property(@layer, 'extent'))) END" geometryGeneratorType="PointGeometry" />
     <rendering limitNumLabels="1" maxNumLabels="1" drawLabels="1" obstacle="0" />
    </settings>
   </rule>
  </rules>
 </labeling>
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="Conductivity" filter="((NOT (coalesce(@mtgis_ground, '') &lt;&gt; '') AND &quot;depth_from_m&quot; &lt;= coalesce(try(to_real(replace(@mtgis_depth, ',', '.'))), to_real(@mtgis_depth_default)) AND &quot;depth_to_m&quot; &gt; coalesce(try(to_real(replace(@mtgis_depth, ',', '.'))), to_real(@mtgis_depth_default))) OR (coalesce(@mtgis_ground, '') &lt;&gt; '' AND &quot;depth_from_m&quot; &lt;= coalesce(try(to_real(replace(@mtgis_depth, ',', '.'))), to_real(@mtgis_depth_default)) - coalesce(map_get(json_to_map(@mtgis_ground), &quot;station&quot;), 0) AND &quot;depth_to_m&quot; &gt; coalesce(try(to_real(replace(@mtgis_depth, ',', '.'))), to_real(@mtgis_depth_default)) - coalesce(map_get(json_to_map(@mtgis_ground), &quot;station&quot;), 0))) AND (&quot;relative_error&quot; IS NULL OR &quot;relative_error&quot; &lt;= coalesce(try(to_real(replace(@mtgis_max_error, ',', '.'))), to_real(@mtgis_max_error_default)))">
    <rule key="rule0.0" label="&lt; 0.0001 S/m" filter="&quot;sigma&quot; &lt; 0.0001" symbol="0" />
    <rule key="rule0.1" label="0.0001 – 0.0003 S/m" filter="&quot;sigma&quot; &gt;= 0.0001 AND &quot;sigma&quot; &lt; 0.0003" symbol="1" />
    <rule key="rule0.2" label="0.0003 – 0.001 S/m" filter="&quot;sigma&quot; &gt;= 0.0003 AND &quot;sigma&quot; &lt; 0.001" symbol="2" />
    <rule key="rule0.3" label="0.001 – 0.003 S/m" filter="&quot;sigma&quot; &gt;= 0.001 AND &quot;sigma&quot; &lt; 0.003" symbol="3" />
    <rule key="rule0.4" label="0.003 – 0.01 S/m" filter="&quot;sigma&quot; &gt;= 0.003 AND &quot;sigma&quot; &lt; 0.01" symbol="4" />
    <rule key="rule0.5" label="0.01 – 0.03 S/m" filter="&quot;sigma&quot; &gt;= 0.01 AND &quot;sigma&quot; &lt; 0.03" symbol="5" />
    <rule key="rule0.6" label="0.03 – 0.1 S/m" filter="&quot;sigma&quot; &gt;= 0.03 AND &quot;sigma&quot; &lt; 0.1" symbol="6" />
    <rule key="rule0.7" label="0.1 – 0.3 S/m" filter="&quot;sigma&quot; &gt;= 0.1 AND &quot;sigma&quot; &lt; 0.3" symbol="7" />
    <rule key="rule0.8" label="0.3 – 1 S/m" filter="&quot;sigma&quot; &gt;= 0.3 AND &quot;sigma&quot; &lt; 1" symbol="8" />
    <rule key="rule0.9" label="1 – 3 S/m" filter="&quot;sigma&quot; &gt;= 1 AND &quot;sigma&quot; &lt; 3" symbol="9" />
    <rule key="rule0.10" label="≥ 3 S/m" filter="&quot;sigma&quot; &gt;= 3" symbol="10" />
   </rule>
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="39,37,122,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="1" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="50,84,171,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="2" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="62,132,198,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="3" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="97,179,218,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="4" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="152,216,214,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="5" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="214,230,153,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="6" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="249,209,87,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="7" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="248,160,66,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="8" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="233,104,54,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="9" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="198,47,39,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
        <Option name="outline_style" type="QString" value="solid" />
        <Option name="joinstyle" type="QString" value="round" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="10" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Fill" />
      <Option name="geometryModifier" type="QString" value="with_variable('ray', CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END, make_polygon(make_line(start_point(@ray), rotate(end_point(@ray), -6.3, start_point(@ray)), rotate(end_point(@ray), 6.3, start_point(@ray)))))" />
     </Option>
     <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleFill" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="color" type="QString" value="143,10,38,255" />
        <Option name="style" type="QString" value="solid" />
        <Option name="outline_color" type="QString" value="26,26,26,255" />
        <Option name="outline_width" type="QString" value="0.04" />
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
    <Option type="QString" value="mtgis_depth_default" />
    <Option type="QString" value="mtgis_ground" />
   </Option>
   <Option name="variableValues" type="StringList">
    <Option type="QString" value="1" />
    <Option type="QString" value="1e30" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1000" />
    <Option type="QString" value="" />
   </Option>
  </Option>
 </customproperties>
 <previewExpression>"station"</previewExpression>
</qgis>
