<qgis version="3.22.16" styleCategories="Symbology">
 <pipe>
  <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.6" alphaBand="-1">
   <rastershader>
    <colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0">
     <item value="0.999999" label="&lt; 1 S" color="#27257a" alpha="255" />
     <item value="2.999997" label="1 – 3 S" color="#3254ab" alpha="255" />
     <item value="9.99999" label="3 – 10 S" color="#3e84c6" alpha="255" />
     <item value="29.99997" label="10 – 30 S" color="#61b3da" alpha="255" />
     <item value="99.9999" label="30 – 100 S" color="#98d8d6" alpha="255" />
     <item value="299.9997" label="100 – 300 S" color="#d6e699" alpha="255" />
     <item value="999.999" label="300 – 1000 S" color="#f9d157" alpha="255" />
     <item value="2999.997" label="1000 – 3000 S" color="#f8a042" alpha="255" />
     <item value="9999.99" label="3000 – 10000 S" color="#e96836" alpha="255" />
     <item value="29999.97" label="10000 – 30000 S" color="#c62f27" alpha="255" />
     <item value="inf" label="≥ 30000 S" color="#8f0a26" alpha="255" />
    </colorrampshader>
   </rastershader>
  </rasterrenderer>
 </pipe>
</qgis>
