<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0">
 <renderer-v2 type="RuleRenderer" symbollevels="0">
  <rules key="root">
   <rule key="rule0" label="line of the section" filter="" symbol="0" />
  </rules>
  <symbols>
   <symbol type="line" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="255,255,255,255" />
      <Option name="line_width" type="QString" value="0.72" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
    <layer class="SimpleLine" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="line_color" type="QString" value="26,26,26,255" />
      <Option name="line_width" type="QString" value="0.5" />
      <Option name="line_style" type="QString" value="solid" />
      <Option name="capstyle" type="QString" value="flat" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
</qgis>
