<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="reading" filter="">
    <rule key="rule0.0" label="&lt; −300 mV" filter="&quot;potential_mv&quot; &lt; -300" symbol="0" />
    <rule key="rule0.1" label="−300 to −100 mV" filter="&quot;potential_mv&quot; &gt;= -300 AND &quot;potential_mv&quot; &lt; -100" symbol="1" />
    <rule key="rule0.2" label="−100 to −30 mV" filter="&quot;potential_mv&quot; &gt;= -100 AND &quot;potential_mv&quot; &lt; -30" symbol="2" />
    <rule key="rule0.3" label="−30 to −10 mV" filter="&quot;potential_mv&quot; &gt;= -30 AND &quot;potential_mv&quot; &lt; -10" symbol="3" />
    <rule key="rule0.4" label="−10 to −3 mV" filter="&quot;potential_mv&quot; &gt;= -10 AND &quot;potential_mv&quot; &lt; -3" symbol="4" />
    <rule key="rule0.5" label="−3 to 3 mV" filter="&quot;potential_mv&quot; &gt;= -3 AND &quot;potential_mv&quot; &lt; 3" symbol="5" />
    <rule key="rule0.6" label="3 to 10 mV" filter="&quot;potential_mv&quot; &gt;= 3 AND &quot;potential_mv&quot; &lt; 10" symbol="6" />
    <rule key="rule0.7" label="10 to 30 mV" filter="&quot;potential_mv&quot; &gt;= 10 AND &quot;potential_mv&quot; &lt; 30" symbol="7" />
    <rule key="rule0.8" label="30 to 100 mV" filter="&quot;potential_mv&quot; &gt;= 30 AND &quot;potential_mv&quot; &lt; 100" symbol="8" />
    <rule key="rule0.9" label="100 to 300 mV" filter="&quot;potential_mv&quot; &gt;= 100 AND &quot;potential_mv&quot; &lt; 300" symbol="9" />
    <rule key="rule0.10" label="≥ 300 mV" filter="&quot;potential_mv&quot; &gt;= 300" symbol="10" />
   </rule>
  </rules>
  <symbols>
   <symbol type="marker" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="143,10,38,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="1" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="198,47,39,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="2" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="233,104,54,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="3" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="248,160,66,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="4" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="249,209,87,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="5" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="214,230,153,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="6" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="152,216,214,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="7" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="97,179,218,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="8" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="62,132,198,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="9" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="50,84,171,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.12" />
      <Option name="angle" type="QString" value="180" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="10" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="39,37,122,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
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
     <text-style fieldName="&quot;label&quot;" isExpression="1" fontSize="7" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.50" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="0" distUnits="MM" dist="2" placementFlags="10" priority="7" />
     <rendering drawLabels="1" obstacle="1" minFeatureSize="0" />
    </settings>
   </rule>
  </rules>
 </labeling>
</qgis>
