<qgis version="3.22.16" styleCategories="Symbology|Labeling|CustomProperties|LayerConfiguration|Rendering" simplifyDrawingHints="0" />
