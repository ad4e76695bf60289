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
   <rule key="label1" filter="">
    <settings>
     <text-style fieldName="''" isExpression="1" fontSize="6" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.43" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="2" />
     <rendering drawLabels="0" obstacle="1" obstacleFactor="2" />
    </settings>
   </rule>
  </rules>
 </labeling>
 <renderer-v2 type="RuleRenderer" symbollevels="0" enableorderby="1">
  <rules key="root">
   <rule key="rule0" label="Modelled induction arrows" filter="&quot;period_from_s&quot; &lt;= coalesce(try(to_real(replace(@mtgis_period, ',', '.'))), to_real(@mtgis_period_default)) AND &quot;period_to_s&quot; &gt; coalesce(try(to_real(replace(@mtgis_period, ',', '.'))), to_real(@mtgis_period_default)) AND (&quot;tipper_error&quot; IS NULL OR &quot;tipper_error&quot; &lt;= coalesce(try(to_real(replace(@mtgis_max_error, ',', '.'))), to_real(@mtgis_max_error_default)))">
    <rule key="rule0.0" label="real" filter="&quot;part&quot; = 'real'" symbol="0" />
    <rule key="rule0.1" label="imaginary" filter="&quot;part&quot; = 'imag'" symbol="1" />
   </rule>
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))) * if(nullif(@mtgis_arrows, '') &lt;&gt; try(&quot;convention&quot;), -1, 1), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="ArrowLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="is_curved" type="QString" value="0" />
        <Option name="is_repeated" type="QString" value="0" />
        <Option name="arrow_width" type="QString" value="0.91" />
        <Option name="arrow_start_width" type="QString" value="0.91" />
        <Option name="head_length" type="QString" value="2.45" />
        <Option name="head_thickness" type="QString" value="1.2" />
       </Option>
       <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
        <layer class="SimpleFill" enabled="1" locked="0" pass="0">
         <Option type="Map">
          <Option name="color" type="QString" value="255,255,255,255" />
          <Option name="style" type="QString" value="solid" />
          <Option name="outline_color" type="QString" value="26,26,26,255" />
          <Option name="outline_width" type="QString" value="0.16" />
          <Option name="outline_style" type="QString" value="solid" />
          <Option name="joinstyle" type="QString" value="round" />
         </Option>
        </layer>
       </symbol>
       <data_defined_properties>
        <Option type="Map">
         <Option name="type" type="QString" value="collection" />
         <Option name="properties" type="Map">
          <Option name="arrowWidth" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="0.91 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowStartWidth" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="0.91 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowHeadLength" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="2.45 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowHeadThickness" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="1.2 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
         </Option>
        </Option>
       </data_defined_properties>
      </layer>
     </symbol>
    </layer>
   </symbol>
   <symbol type="line" name="1" alpha="1" clip_to_extent="0">
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="CASE WHEN try(&quot;station&quot;) &lt;&gt; '' THEN with_variable('c', start_point($geometry), with_variable('k', abs(coalesce(try(to_real(replace(@mtgis_scale, ',', '.'))), to_real(@mtgis_scale_default))) * if(nullif(@mtgis_arrows, '') &lt;&gt; try(&quot;convention&quot;), -1, 1), affine_transform($geometry, x(@c) * (1 - @k) + 0, y(@c) * (1 - @k) + 0, 0, @k, @k))) ELSE $geometry END" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="ArrowLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="is_curved" type="QString" value="0" />
        <Option name="is_repeated" type="QString" value="0" />
        <Option name="arrow_width" type="QString" value="0.58" />
        <Option name="arrow_start_width" type="QString" value="0.58" />
        <Option name="head_length" type="QString" value="1.55" />
        <Option name="head_thickness" type="QString" value="0.76" />
       </Option>
       <symbol type="fill" name="@part" alpha="1" clip_to_extent="0">
        <layer class="SimpleFill" enabled="1" locked="0" pass="0">
         <Option type="Map">
          <Option name="color" type="QString" value="255,255,255,255" />
          <Option name="style" type="QString" value="solid" />
          <Option name="outline_color" type="QString" value="0,122,85,255" />
          <Option name="outline_width" type="QString" value="0.16" />
          <Option name="outline_style" type="QString" value="solid" />
          <Option name="joinstyle" type="QString" value="round" />
         </Option>
        </layer>
       </symbol>
       <data_defined_properties>
        <Option type="Map">
         <Option name="type" type="QString" value="collection" />
         <Option name="properties" type="Map">
          <Option name="arrowWidth" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="0.58 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowStartWidth" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="0.58 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowHeadLength" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="1.55 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
          <Option name="arrowHeadThickness" type="Map">
           <Option name="active" type="bool" value="true" />
           <Option name="expression" type="QString" value="0.76 * clamp(0.35, coalesce(try(&quot;magnitude&quot;), 1) / 0.08, 1)" />
           <Option name="type" type="int" value="3" />
          </Option>
         </Option>
        </Option>
       </data_defined_properties>
      </layer>
     </symbol>
    </layer>
   </symbol>
  </symbols>
  <orderby>
   <orderByClause asc="1">"part"</orderByClause>
  </orderby>
 </renderer-v2>
 <customproperties>
  <Option type="Map">
   <Option name="variableNames" type="StringList">
    <Option type="QString" value="mtgis_scale_default" />
    <Option type="QString" value="mtgis_max_error_default" />
    <Option type="QString" value="mtgis_spread_default" />
    <Option type="QString" value="mtgis_captions_default" />
    <Option type="QString" value="mtgis_arrows" />
    <Option type="QString" value="mtgis_period_default" />
   </Option>
   <Option name="variableValues" type="StringList">
    <Option type="QString" value="1" />
    <Option type="QString" value="1e30" />
    <Option type="QString" value="1" />
    <Option type="QString" value="1" />
    <Option type="QString" value="" />
    <Option type="QString" value="1" />
   </Option>
  </Option>
 </customproperties>
 <previewExpression>"station"</previewExpression>
</qgis>
