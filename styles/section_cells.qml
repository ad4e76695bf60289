<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="&lt; 0.3 Ω m" filter="&quot;resistivity&quot; &lt; 0.3" symbol="0" />
   <rule key="rule1" label="0.3 – 1 Ω m" filter="&quot;resistivity&quot; &gt;= 0.3 AND &quot;resistivity&quot; &lt; 1" symbol="1" />
   <rule key="rule2" label="1 – 3 Ω m" filter="&quot;resistivity&quot; &gt;= 1 AND &quot;resistivity&quot; &lt; 3" symbol="2" />
   <rule key="rule3" label="3 – 10 Ω m" filter="&quot;resistivity&quot; &gt;= 3 AND &quot;resistivity&quot; &lt; 10" symbol="3" />
   <rule key="rule4" label="10 – 30 Ω m" filter="&quot;resistivity&quot; &gt;= 10 AND &quot;resistivity&quot; &lt; 30" symbol="4" />
   <rule key="rule5" label="30 – 100 Ω m" filter="&quot;resistivity&quot; &gt;= 30 AND &quot;resistivity&quot; &lt; 100" symbol="5" />
   <rule key="rule6" label="100 – 300 Ω m" filter="&quot;resistivity&quot; &gt;= 100 AND &quot;resistivity&quot; &lt; 300" symbol="6" />
   <rule key="rule7" label="300 – 1000 Ω m" filter="&quot;resistivity&quot; &gt;= 300 AND &quot;resistivity&quot; &lt; 1000" symbol="7" />
   <rule key="rule8" label="1000 – 3000 Ω m" filter="&quot;resistivity&quot; &gt;= 1000 AND &quot;resistivity&quot; &lt; 3000" symbol="8" />
   <rule key="rule9" label="3000 – 10000 Ω m" filter="&quot;resistivity&quot; &gt;= 3000 AND &quot;resistivity&quot; &lt; 10000" symbol="9" />
   <rule key="rule10" label="≥ 10000 Ω m" filter="&quot;resistivity&quot; &gt;= 10000" symbol="10" />
   <rule key="rule11" label="not constrained by the data" filter="NOT &quot;constrained&quot;" symbol="11" />
  </rules>
  <symbols>
   <symbol type="fill" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="143,10,38,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="143,10,38,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="1" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="198,47,39,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="198,47,39,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="2" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="233,104,54,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="233,104,54,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="3" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="248,160,66,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="248,160,66,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="4" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="249,209,87,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="249,209,87,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="5" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="214,230,153,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="214,230,153,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="6" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="152,216,214,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="152,216,214,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="7" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="97,179,218,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="97,179,218,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="8" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="62,132,198,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="62,132,198,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="9" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="50,84,171,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="50,84,171,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="10" alpha="1" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="39,37,122,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="39,37,122,255" />
      <Option name="outline_width" type="QString" value="0.1" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="11" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="255,255,255,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="255,255,255,255" />
      <Option name="outline_width" type="QString" value="0" />
      <Option name="outline_style" type="QString" value="no" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
</qgis>
