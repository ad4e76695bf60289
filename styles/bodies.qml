<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering|Fields|Forms" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="RuleRenderer" symbollevels="0" enableorderby="1">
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
   <rule key="rule11" label="no resistivity yet" filter="ELSE" symbol="11" />
  </rules>
  <symbols>
   <symbol type="fill" name="0" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="143,10,38,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="1" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="198,47,39,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="2" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="233,104,54,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="3" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="248,160,66,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="4" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="249,209,87,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="5" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="214,230,153,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="6" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="152,216,214,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="7" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="97,179,218,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="8" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="62,132,198,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="9" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="50,84,171,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="10" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="39,37,122,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="solid" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
   <symbol type="fill" name="11" alpha="0.65" clip_to_extent="0">
    <layer class="SimpleFill" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="color" type="QString" value="140,140,140,255" />
      <Option name="style" type="QString" value="solid" />
      <Option name="outline_color" type="QString" value="26,26,26,255" />
      <Option name="outline_width" type="QString" value="0.4" />
      <Option name="outline_style" type="QString" value="dash" />
      <Option name="joinstyle" type="QString" value="round" />
     </Option>
    </layer>
   </symbol>
  </symbols>
  <orderby>
   <orderByClause asc="1">coalesce("priority", 0)</orderByClause>
  </orderby>
 </renderer-v2>
 <labeling type="rule-based">
  <rules key="labels">
   <rule key="label0" filter="">
    <settings>
     <text-style fieldName="concat(concat(&quot;name&quot;, '&#10;' || &quot;top_m&quot; || ' – ' || &quot;bottom_m&quot; || ' m'), '\nlamellae at ' || &quot;lamella_azimuth_deg&quot; || '°')" isExpression="1" fontSize="8" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.57" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="4" dist="1" placementFlags="10" />
     <rendering drawLabels="1" />
    </settings>
   </rule>
  </rules>
 </labeling>
 <editorlayout>tablayout</editorlayout>
 <previewExpression>"name"</previewExpression>
 <attributeEditorForm>
  <attributeEditorContainer name="Body" groupBox="1" columnCount="1" showLabel="1">
   <attributeEditorField name="name" index="-1" showLabel="1" />
   <attributeEditorField name="top_m" index="-1" showLabel="1" />
   <attributeEditorField name="bottom_m" index="-1" showLabel="1" />
   <attributeEditorField name="depth_from" index="-1" showLabel="1" />
   <attributeEditorField name="resistivity" index="-1" showLabel="1" />
   <attributeEditorField name="priority" index="-1" showLabel="1" />
   <attributeEditorField name="free" index="-1" showLabel="1" />
  </attributeEditorContainer>
  <attributeEditorContainer name="Dip" groupBox="1" columnCount="1" showLabel="1">
   <attributeEditorField name="dip_deg" index="-1" showLabel="1" />
   <attributeEditorField name="dip_azimuth_deg" index="-1" showLabel="1" />
  </attributeEditorContainer>
  <attributeEditorContainer name="Lamellae (optional)" groupBox="1" columnCount="1" showLabel="1">
   <attributeEditorField name="lamella_resistivity" index="-1" showLabel="1" />
   <attributeEditorField name="lamella_azimuth_deg" index="-1" showLabel="1" />
   <attributeEditorField name="lamella_width_m" index="-1" showLabel="1" />
   <attributeEditorField name="lamella_spacing_m" index="-1" showLabel="1" />
  </attributeEditorContainer>
 </attributeEditorForm>
 <fieldConfiguration>
  <field name="name">
   <editWidget type="TextEdit" />
  </field>
  <field name="top_m">
   <editWidget type="TextEdit" />
  </field>
  <field name="bottom_m">
   <editWidget type="TextEdit" />
  </field>
  <field name="depth_from">
   <editWidget type="TextEdit" />
  </field>
  <field name="resistivity">
   <editWidget type="TextEdit" />
  </field>
  <field name="priority">
   <editWidget type="TextEdit" />
  </field>
  <field name="free">
   <editWidget type="TextEdit" />
  </field>
  <field name="dip_deg">
   <editWidget type="TextEdit" />
  </field>
  <field name="dip_azimuth_deg">
   <editWidget type="TextEdit" />
  </field>
  <field name="lamella_resistivity">
   <editWidget type="TextEdit" />
  </field>
  <field name="lamella_azimuth_deg">
   <editWidget type="TextEdit" />
  </field>
  <field name="lamella_width_m">
   <editWidget type="TextEdit" />
  </field>
  <field name="lamella_spacing_m">
   <editWidget type="TextEdit" />
  </field>
 </fieldConfiguration>
 <aliases>
  <alias field="name" name="Name" />
  <alias field="top_m" name="Top (depth in m)" />
  <alias field="bottom_m" name="Bottom (depth in m)" />
  <alias field="depth_from" name="Depths count from (datum or ground)" />
  <alias field="resistivity" name="Resistivity (Ω m)" />
  <alias field="priority" name="Priority (the higher wins)" />
  <alias field="free" name="Free in a fit (such as resistivity, top)" />
  <alias field="dip_deg" name="Dip (°; empty is upright)" />
  <alias field="dip_azimuth_deg" name="Towards (° from true north)" />
  <alias field="lamella_resistivity" name="Resistivity (Ω m)" />
  <alias field="lamella_azimuth_deg" name="Azimuth (° from true north)" />
  <alias field="lamella_width_m" name="Width (m)" />
  <alias field="lamella_spacing_m" name="Centre to centre (m)" />
 </aliases>
 <defaults>
  <default field="name" expression="'Body ' || (count(1) + 1)" />
  <default field="top_m" expression="500" />
  <default field="bottom_m" expression="2000" />
  <default field="depth_from" expression="" />
  <default field="resistivity" expression="1" />
  <default field="priority" expression="0" />
  <default field="free" expression="" />
  <default field="dip_deg" expression="" />
  <default field="dip_azimuth_deg" expression="" />
  <default field="lamella_resistivity" expression="" />
  <default field="lamella_azimuth_deg" expression="" />
  <default field="lamella_width_m" expression="" />
  <default field="lamella_spacing_m" expression="" />
 </defaults>
 <constraints>
  <constraint field="top_m" constraints="4" exp_strength="1" />
  <constraint field="bottom_m" constraints="4" exp_strength="1" />
  <constraint field="depth_from" constraints="4" exp_strength="1" />
  <constraint field="resistivity" constraints="4" exp_strength="1" />
  <constraint field="dip_deg" constraints="4" exp_strength="1" />
  <constraint field="dip_azimuth_deg" constraints="4" exp_strength="1" />
  <constraint field="lamella_resistivity" constraints="4" exp_strength="1" />
  <constraint field="lamella_azimuth_deg" constraints="4" exp_strength="1" />
  <constraint field="lamella_width_m" constraints="4" exp_strength="1" />
  <constraint field="lamella_spacing_m" constraints="4" exp_strength="1" />
 </constraints>
 <constraintExpressions>
  <constraint field="top_m" exp="coalesce(&quot;top_m&quot; IS NOT NULL, false)" desc="depths count downward" />
  <constraint field="bottom_m" exp="coalesce(&quot;bottom_m&quot; &gt; &quot;top_m&quot;, false)" desc="below the top" />
  <constraint field="depth_from" exp="coalesce(lower(&quot;depth_from&quot;), '') IN ('', 'datum', 'ground')" desc="datum, which is the default, or ground" />
  <constraint field="resistivity" exp="coalesce(&quot;resistivity&quot; &gt; 0, false)" desc="above 0" />
  <constraint field="dip_deg" exp="&quot;dip_deg&quot; IS NULL OR (&quot;dip_deg&quot; &gt; 0 AND &quot;dip_deg&quot; &lt;= 90)" desc="above 0, and at most 90" />
  <constraint field="dip_azimuth_deg" exp="coalesce(&quot;dip_deg&quot;, 90) &gt;= 90 OR &quot;dip_azimuth_deg&quot; IS NOT NULL" desc="a dipping body needs it" />
  <constraint field="lamella_resistivity" exp="(&quot;lamella_resistivity&quot; IS NULL AND &quot;lamella_azimuth_deg&quot; IS NULL AND &quot;lamella_width_m&quot; IS NULL AND &quot;lamella_spacing_m&quot; IS NULL) OR (&quot;lamella_resistivity&quot; IS NOT NULL AND &quot;lamella_azimuth_deg&quot; IS NOT NULL AND &quot;lamella_width_m&quot; IS NOT NULL AND &quot;lamella_spacing_m&quot; IS NOT NULL AND &quot;lamella_resistivity&quot; &gt; 0)" desc="give all four or none; above 0" />
  <constraint field="lamella_azimuth_deg" exp="(&quot;lamella_resistivity&quot; IS NULL AND &quot;lamella_azimuth_deg&quot; IS NULL AND &quot;lamella_width_m&quot; IS NULL AND &quot;lamella_spacing_m&quot; IS NULL) OR (&quot;lamella_resistivity&quot; IS NOT NULL AND &quot;lamella_azimuth_deg&quot; IS NOT NULL AND &quot;lamella_width_m&quot; IS NOT NULL AND &quot;lamella_spacing_m&quot; IS NOT NULL AND true)" desc="give all four or none" />
  <constraint field="lamella_width_m" exp="(&quot;lamella_resistivity&quot; IS NULL AND &quot;lamella_azimuth_deg&quot; IS NULL AND &quot;lamella_width_m&quot; IS NULL AND &quot;lamella_spacing_m&quot; IS NULL) OR (&quot;lamella_resistivity&quot; IS NOT NULL AND &quot;lamella_azimuth_deg&quot; IS NOT NULL AND &quot;lamella_width_m&quot; IS NOT NULL AND &quot;lamella_spacing_m&quot; IS NOT NULL AND &quot;lamella_width_m&quot; &gt; 0)" desc="give all four or none; above 0" />
  <constraint field="lamella_spacing_m" exp="(&quot;lamella_resistivity&quot; IS NULL AND &quot;lamella_azimuth_deg&quot; IS NULL AND &quot;lamella_width_m&quot; IS NULL AND &quot;lamella_spacing_m&quot; IS NULL) OR (&quot;lamella_resistivity&quot; IS NOT NULL AND &quot;lamella_azimuth_deg&quot; IS NOT NULL AND &quot;lamella_width_m&quot; IS NOT NULL AND &quot;lamella_spacing_m&quot; IS NOT NULL AND &quot;lamella_spacing_m&quot; &gt; &quot;lamella_width_m&quot;)" desc="give all four or none; more than the width" />
 </constraintExpressions>
</qgis>
