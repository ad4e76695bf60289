<qgis version="3.22.16" styleCategories="Symbology">
 <pipe>
  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.75" alphaBand="-1">
   <rastershader>
    <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
     <item value="0.999999" label="&lt; 1 S" color="#313695" alpha="255" />
     <item value="2.999997" label="1 – 3 S" color="#4575b4" alpha="255" />
     <item value="9.99999" label="3 – 10 S" color="#74add1" alpha="255" />
     <item value="29.99997" label="10 – 30 S" color="#abd9e9" alpha="255" />
     <item value="99.9999" label="30 – 100 S" color="#e0f3f8" alpha="255" />
     <item value="299.9997" label="100 – 300 S" color="#ffffbf" alpha="255" />
     <item value="999.999" label="300 – 1000 S" color="#fee090" alpha="255" />
     <item value="2999.997" label="1000 – 3000 S" color="#fdae61" alpha="255" />
     <item value="9999.99" label="3000 – 10000 S" color="#f46d43" alpha="255" />
     <item value="29999.97" label="10000 – 30000 S" color="#d73027" alpha="255" />
     <item value="inf" label="≥ 30000 S" color="#a50026" alpha="255" />
    </colorrampshader>
   </rastershader>
  </rasterrenderer>
 </pipe>
</qgis>
