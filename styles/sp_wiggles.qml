<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="negative" filter="&quot;sign&quot; = 'negative'" symbol="0" />
   <rule key="rule1" label="positive" filter="&quot;sign&quot; = 'positive'" symbol="1" />
  </rules>
  <symbols>
   <symbol type="fill" name="0" alpha="0.7" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="213,94,0,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="1" alpha="0.7" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="86,180,233,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
</qgis>
