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
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="143,10,38,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="1" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="198,47,39,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="2" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="233,104,54,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="3" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="248,160,66,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="4" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="249,209,87,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="5" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="214,230,153,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="6" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="152,216,214,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="7" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="97,179,218,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="8" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="62,132,198,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="9" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="50,84,171,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="10" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="39,37,122,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
   <symbol type="line" name="11" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="1.3" />
      <Option name="line_style" type="QString" value="dash" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="140,140,140,255" />
      <Option name="line_width" type="QString" value="0.9" />
      <Option name="line_style" type="QString" value="dash" />
      <Option name="capstyle" type="QString" value="flat" />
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
     <text-style fieldName="concat(&quot;name&quot;, '&#10;' || &quot;top_m&quot; || ' – ' || &quot;bottom_m&quot; || ' m')" isExpression="1" fontSize="8" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
      <text-buffer bufferDraw="1" bufferSize="0.57" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
     </text-style>
     <placement placement="2" dist="1" placementFlags="10" />
     <rendering drawLabels="1" />
    </settings>
   </rule>
  </rules>
 </labeling>
 <editorlayout>tablayout</editorlayout>
 <previewExpression>"name"</previewExpression>
 <attributeEditorForm>
  <attributeEditorContainer name="Fault" groupBox="1" columnCount="1" showLabel="1">
   <attributeEditorField name="name" index="-1" showLabel="1" />
   <attributeEditorField name="top_m" index="-1" showLabel="1" />
   <attributeEditorField name="bottom_m" index="-1" showLabel="1" />
   <attributeEditorField name="depth_from" index="-1" showLabel="1" />
   <attributeEditorField name="resistivity" index="-1" showLabel="1" />
   <attributeEditorField name="priority" index="-1" showLabel="1" />
   <attributeEditorField name="free" index="-1" showLabel="1" />
   <attributeEditorField name="width_m" index="-1" showLabel="1" />
  </attributeEditorContainer>
  <attributeEditorContainer name="Dip" groupBox="1" columnCount="1" showLabel="1">
   <attributeEditorField name="dip_deg" index="-1" showLabel="1" />
   <attributeEditorField name="dip_azimuth_deg" index="-1" showLabel="1" />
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
  <field name="width_m">
   <editWidget type="TextEdit" />
  </field>
  <field name="dip_deg">
   <editWidget type="TextEdit" />
  </field>
  <field name="dip_azimuth_deg">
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
  <alias field="width_m" name="Width on the map (m)" />
  <alias field="dip_deg" name="Dip (°; empty is upright)" />
  <alias field="dip_azimuth_deg" name="Towards (° from true north)" />
 </aliases>
 <defaults>
  <default field="name" expression="'Fault ' || (count(1) + 1)" />
  <default field="top_m" expression="500" />
  <default field="bottom_m" expression="2000" />
  <default field="depth_from" expression="" />
  <default field="resistivity" expression="1" />
  <default field="priority" expression="0" />
  <default field="free" expression="" />
  <default field="width_m" expression="500" />
  <default field="dip_deg" expression="" />
  <default field="dip_azimuth_deg" expression="" />
 </defaults>
 <constraints>
  <constraint field="top_m" constraints="4" exp_strength="1" />
  <constraint field="bottom_m" constraints="4" exp_strength="1" />
  <constraint field="depth_from" constraints="4" exp_strength="1" />
  <constraint field="resistivity" constraints="4" exp_strength="1" />
  <constraint field="width_m" constraints="4" exp_strength="1" />
  <constraint field="dip_deg" constraints="4" exp_strength="1" />
  <constraint field="dip_azimuth_deg" constraints="4" exp_strength="1" />
 </constraints>
 <constraintExpressions>
  <constraint field="top_m" exp="coalesce(&quot;top_m&quot; IS NOT NULL, false)" desc="depths count downward" />
  <constraint field="bottom_m" exp="coalesce(&quot;bottom_m&quot; &gt; &quot;top_m&quot;, false)" desc="below the top" />
  <constraint field="depth_from" exp="coalesce(lower(&quot;depth_from&quot;), '') IN ('', 'datum', 'ground')" desc="datum, which is the default, or ground" />
  <constraint field="resistivity" exp="coalesce(&quot;resistivity&quot; &gt; 0, false)" desc="above 0" />
  <constraint field="width_m" exp="coalesce(&quot;width_m&quot; &gt; 0, false)" desc="above 0" />
  <constraint field="dip_deg" exp="&quot;dip_deg&quot; IS NULL OR (&quot;dip_deg&quot; &gt; 0 AND &quot;dip_deg&quot; &lt;= 90)" desc="above 0, and at most 90" />
  <constraint field="dip_azimuth_deg" exp="coalesce(&quot;dip_deg&quot;, 90) &gt;= 90 OR &quot;dip_azimuth_deg&quot; IS NOT NULL" desc="a dipping body needs it" />
 </constraintExpressions>
</qgis>
