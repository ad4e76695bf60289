<qgis version="3.22.16" styleCategories="Symbology">
 <pipe>
  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.6" alphaBand="-1">
   <rastershader>
    <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
     <item value="0.2999997" label="&lt; 0.3 Ω m" color="#8f0a26" alpha="255" />
     <item value="0.999999" label="0.3 – 1 Ω m" color="#c62f27" alpha="255" />
     <item value="2.999997" label="1 – 3 Ω m" color="#e96836" alpha="255" />
     <item value="9.99999" label="3 – 10 Ω m" color="#f8a042" alpha="255" />
     <item value="29.99997" label="10 – 30 Ω m" color="#f9d157" alpha="255" />
     <item value="99.9999" label="30 – 100 Ω m" color="#d6e699" alpha="255" />
     <item value="299.9997" label="100 – 300 Ω m" color="#98d8d6" alpha="255" />
     <item value="999.999" label="300 – 1000 Ω m" color="#61b3da" alpha="255" />
     <item value="2999.997" label="1000 – 3000 Ω m" color="#3e84c6" alpha="255" />
     <item value="9999.99" label="3000 – 10000 Ω m" color="#3254ab" alpha="255" />
     <item value="inf" label="≥ 10000 Ω m" color="#27257a" alpha="255" />
    </colorrampshader>
   </rastershader>
  </rasterrenderer>
 </pipe>
</qgis>
