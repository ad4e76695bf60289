<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="source, down its dip" filter="" symbol="0" />
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="255,255,255,255" />
      <Option name="line_width" type="QString" value="0.82" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="0,109,78,255" />
      <Option name="line_width" type="QString" value="0.6" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="GeometryGenerator" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="SymbolType" type="QString" value="Line" />
      <Option name="geometryModifier" type="QString" value="make_line(project(start_point($geometry), 0.003 * @map_scale, azimuth(start_point($geometry), end_point($geometry)) + pi() / 2), project(start_point($geometry), 0.003 * @map_scale, azimuth(start_point($geometry), end_point($geometry)) - pi() / 2))" />
     </Option>
     <symbol type="line" name="@part" alpha="1" clip_to_extent="0">
      <layer class="SimpleLine" enabled="1" locked="0" pass="0">
       <Option type="Map">
        <Option name="line_color" type="QString" value="0,109,78,255" />
        <Option name="line_width" type="QString" value="0.9" />
        <Option name="line_style" type="QString" value="solid" />
        <Option name="capstyle" type="QString" value="flat" />
       </Option>
      </layer>
     </symbol>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <labeling type="rule-based">
  <rules key="labels">
   <rule key="label0" filter="">
    <settings>
     <text-style fieldName="concat(round(&quot;dip_deg&quot;), '°')" isExpression="1" fontSize="7" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.50" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="2" distUnits="MM" dist="2" placementFlags="10" priority="7" />
     <rendering drawLabels="1" obstacle="1" minFeatureSize="0" />
    </settings>
   </rule>
  </rules>
 </labeling>
</qgis>
