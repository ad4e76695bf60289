<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="class0" label="&lt; -300 mV" filter="&quot;potential_mv&quot; &lt; -300" symbol="0" />
   <rule key="class1" label="-300 – -100 mV" filter="&quot;potential_mv&quot; &gt;= -300 AND &quot;potential_mv&quot; &lt; -100" symbol="1" />
   <rule key="class2" label="-100 – -30 mV" filter="&quot;potential_mv&quot; &gt;= -100 AND &quot;potential_mv&quot; &lt; -30" symbol="2" />
   <rule key="class3" label="-30 – -10 mV" filter="&quot;potential_mv&quot; &gt;= -30 AND &quot;potential_mv&quot; &lt; -10" symbol="3" />
   <rule key="class4" label="-10 – -3 mV" filter="&quot;potential_mv&quot; &gt;= -10 AND &quot;potential_mv&quot; &lt; -3" symbol="4" />
   <rule key="class5" label="-3 – 3 mV" filter="&quot;potential_mv&quot; &gt;= -3 AND &quot;potential_mv&quot; &lt; 3" symbol="5" />
   <rule key="class6" label="3 – 10 mV" filter="&quot;potential_mv&quot; &gt;= 3 AND &quot;potential_mv&quot; &lt; 10" symbol="6" />
   <rule key="class7" label="10 – 30 mV" filter="&quot;potential_mv&quot; &gt;= 10 AND &quot;potential_mv&quot; &lt; 30" symbol="7" />
   <rule key="class8" label="30 – 100 mV" filter="&quot;potential_mv&quot; &gt;= 30 AND &quot;potential_mv&quot; &lt; 100" symbol="8" />
   <rule key="class9" label="100 – 300 mV" filter="&quot;potential_mv&quot; &gt;= 100 AND &quot;potential_mv&quot; &lt; 300" symbol="9" />
   <rule key="class10" label="≥ 300 mV" filter="&quot;potential_mv&quot; &gt;= 300" symbol="10" />
  </rules>
  <symbols>
   <symbol type="marker" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="165,0,38,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="1" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="215,48,39,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="2" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="244,109,67,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="3" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="253,174,97,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="4" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="254,224,144,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="5" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="255,255,191,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="6" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="224,243,248,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="7" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="171,217,233,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="8" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="116,173,209,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="9" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="69,117,180,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
   <symbol type="marker" name="10" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.4" />
      <Option name="color" type="QString" value="49,54,149,255" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <labeling type="simple">
  <settings>
   <text-style fieldName="&quot;label&quot;" isExpression="1" fontSize="8" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
    <text-buffer bufferDraw="1" bufferSize="0.5714285714285714" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
   </text-style>
   <placement placement="0" distUnits="MM" dist="2.5" placementFlags="10" priority="7" />
   <rendering drawLabels="1" obstacle="1" />
  </settings>
 </labeling>
</qgis>
