<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="minimum" filter="NOT &quot;on_strike&quot;" symbol="0" />
   <rule key="rule1" label="minimum on the strike" filter="&quot;on_strike&quot;" symbol="1" />
  </rules>
  <symbols>
   <symbol type="marker" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="triangle" />
      <Option name="size" type="QString" value="2.6" />
      <Option name="color" type="QString" value="255,255,255,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="1" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="triangle" />
      <Option name="size" type="QString" value="2.6" />
      <Option name="color" type="QString" value="84,39,136,255" />
      <Option name="outline_color" type="QString" value="255,255,255,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <labeling type="rule-based">
  <rules key="labels">
   <rule key="label0" filter="">
    <settings>
     <text-style fieldName="concat(round(&quot;potential_mv&quot;), ' mV')" isExpression="1" fontSize="7" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.50" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="0" distUnits="MM" dist="2" placementFlags="10" priority="7" />
     <rendering drawLabels="1" obstacle="1" minFeatureSize="0" />
    </settings>
   </rule>
  </rules>
 </labeling>
</qgis>
