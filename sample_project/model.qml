<qgis version="3.22.16" styleCategories="Symbology">
 <pipe>
  <rasterrenderer type="singlebandpseudocolor" band="9" opacity="0.75" alphaBand="-1">
   <rastershader>
    <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
     <item value="0.2999997" label="&lt; 0.3 Ω m" color="#a50026" alpha="255" />
     <item value="0.999999" label="0.3 – 1 Ω m" color="#d73027" alpha="255" />
     <item value="2.999997" label="1 – 3 Ω m" color="#f46d43" alpha="255" />
     <item value="9.99999" label="3 – 10 Ω m" color="#fdae61" alpha="255" />
     <item value="29.99997" label="10 – 30 Ω m" color="#fee090" alpha="255" />
     <item value="99.9999" label="30 – 100 Ω m" color="#ffffbf" alpha="255" />
     <item value="299.9997" label="100 – 300 Ω m" color="#e0f3f8" alpha="255" />
     <item value="999.999" label="300 – 1000 Ω m" color="#abd9e9" alpha="255" />
     <item value="2999.997" label="1000 – 3000 Ω m" color="#74add1" alpha="255" />
     <item value="9999.99" label="3000 – 10000 Ω m" color="#4575b4" alpha="255" />
     <item value="inf" label="≥ 10000 Ω m" color="#313695" alpha="255" />
    </colorrampshader>
   </rastershader>
  </rasterrenderer>
 </pipe>
</qgis>
