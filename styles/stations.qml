<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" labelsEnabled="1">
 <renderer-v2 type="singleSymbol">
  <symbols>
   <symbol type="marker" name="0" alpha="1" clip_to_extent="0">
    <layer class="SimpleMarker" enabled="1" locked="0" pass="0">
     <Option type="Map">
      <Option name="name" type="QString" value="circle" />
      <Option name="size" type="QString" value="1.3" />
      <Option name="color" type="QString" value="26,26,26,255" />
      <Option name="outline_color" type="QString" value="255,255,255,255" />
      <Option name="outline_width" type="QString" value="0.2" />
     </Option>
    </layer>
   </symbol>
  </symbols>
 </renderer-v2>
 <labeling type="simple">
  <settings>
   <text-style fieldName="station" isExpression="0" fontSize="7" fontSizeUnit="Point" fontWeight="50" textColor="26,26,26,255" textOpacity="1" allowHtml="0">
    <text-buffer bufferDraw="1" bufferSize="0.5" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="0.9" />
   </text-style>
   <placement placement="6" priority="5" dist="0" distUnits="RenderMetersInMapUnits" distMapUnitScale="3x:0,0,1,1.2,1,12" />
   <rendering drawLabels="1" obstacle="1" />
  </settings>
 </labeling>
 <previewExpression>"station"</previewExpression>
</qgis>
