<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
<extra-note>Model-made: translated by a language model, and not checked by a French-speaking forester.</extra-note>
<context>
<name>Crownwise</name>
<message>
  <source>'{address}' is not the address of a Dask scheduler. Give one such as tcp://host:8786, or none to work on this computer.</source>
  <translation>« {address} » n’est pas l’adresse d’un ordonnanceur Dask. Indiquez-en une telle que tcp://host:8786, ou aucune pour calculer sur cet ordinateur.</translation>
</message>
<message>
  <source>'{path}' is not a file or a folder. Radar data has to be on a disk.</source>
  <translation>« {path} » n’est ni un fichier ni un dossier. Les données radar doivent être sur un disque.</translation>
</message>
<message>
  <source>'{text}' does not describe concentric circles. Give each one's least DBH in cm and radius in metres, as in 7:5.64 20:12.62. Thicker stems have wider circles.</source>
  <translation>« {text} » ne décrit pas des cercles concentriques. Donnez pour chacun le DHP minimal en cm et le rayon en mètres, comme 7:5.64 20:12.62. Les tiges plus grosses ont des cercles plus larges.</translation>
</message>
<message>
  <source>'{text}' fails for a DBH of {dbh:.3g} cm: {cause}.</source>
  <translation>« {text} » échoue pour un DHP de {dbh:.3g} cm : {cause}.</translation>
</message>
<message>
  <source>0 is the published method. About 2 gives smoother outlines in strong speckle.</source>
  <translation>0 correspond à la méthode publiée. Environ 2 donne des contours plus lisses si le chatoiement est fort.</translation>
</message>
<message>
  <source>1 / px</source>
  <translation>1 / px</translation>
</message>
<message>
  <source>1 marks a tree and 0 anything else; leave the other clusters empty.</source>
  <translation>1 marque un arbre et 0 tout le reste ; laissez le champ vide pour les autres agrégats.</translation>
</message>
<message>
  <source>1,000</source>
  <translation>1 000</translation>
</message>
<message>
  <source>6 is buildings, 13, 14 and 16 are wires, 17 is bridges, 19 is overhead structures, and 22 is what changed between flights. Add 15 for pylons. Noise (7 and 18) and withheld points are always left out.</source>
  <translation>6 désigne les bâtiments, 13, 14 et 16 les câbles, 17 les ponts, 19 les structures aériennes et 22 ce qui a changé entre deux vols. Ajoutez 15 pour les pylônes. Le bruit (7 et 18) et les points retirés sont toujours écartés.</translation>
</message>
<message>
  <source>95% from</source>
  <translation>95 % de</translation>
</message>
<message>
  <source>95% interval</source>
  <translation>Intervalle à 95 %</translation>
</message>
<message>
  <source>95% interval, m</source>
  <translation>Intervalle à 95 %, m</translation>
</message>
<message>
  <source>95% to</source>
  <translation>95 % à</translation>
</message>
<message>
  <source>A basal area factor of {baf:g} is taken as m²/ha. If it is in ft²/acre, multiply it by 0.2296, or name its column baf_ft.</source>
  <translation>Un facteur de surface terrière de {baf:g} est lu en m²/ha. S’il est en pi²/acre, multipliez-le par 0,2296, ou nommez sa colonne baf_ft.</translation>
</message>
<message>
  <source>A break in a valley up to this long still parts two ISOLs: about 0.5 m in regeneration, 1 m in mature forest and 2 m in the tropics.</source>
  <translation>Une vallée interrompue sur cette longueur au plus sépare encore deux ISOL : environ 0,5 m en régénération, 1 m en futaie adulte et 2 m en forêt tropicale.</translation>
</message>
<message>
  <source>A break is a jump in {parameter} on the way from an ISOL to the largest group. Merges with more than {threshold} breaks were undone, and a candidate has at least {least} ISOLs.</source>
  <translation>Une rupture est un saut de {parameter} sur le chemin d’un ISOL au plus grand groupe. Les fusions comptant plus de {threshold} ruptures ont été défaites, et un candidat a au moins {least} ISOL.</translation>
</message>
<message>
  <source>A canopy height model or a surface model of the same place, on any grid. Crowns are then found from both, and get heights.</source>
  <translation>Un modèle de hauteur de canopée ou de surface du même lieu, sur n’importe quelle grille. Les houppiers sont alors repérés d’après les deux, et reçoivent une hauteur.</translation>
</message>
<message>
  <source>a coordinate</source>
  <translation>coordonnée</translation>
</message>
<message>
  <source>A crown diameter of {diameter:g} m is {pixels:.3g} pixels, but it has to be at least 2 pixels and fit in the image. Check its unit, or set 0 to estimate it.</source>
  <translation>Un diamètre de houppier de {diameter:g} m fait {pixels:.3g} pixels, or il doit en faire au moins 2 et tenir dans l’image. Vérifiez son unité, ou indiquez 0 pour l’estimer.</translation>
</message>
<message>
  <source>A crown of either layer counts if half of it lies in these polygons.</source>
  <translation>Un houppier de l’une ou l’autre couche compte si sa moitié se trouve dans ces polygones.</translation>
</message>
<message>
  <source>A crown of {diameter:.4g} m is far wider than the whole raster, whose pixels are {pixel:.3g} m. Check the crown diameter and the raster's CRS.</source>
  <translation>Un houppier de {diameter:.4g} m est bien plus large que le raster entier, dont les pixels font {pixel:.3g} m. Vérifiez le diamètre de houppier et le SCR du raster.</translation>
</message>
<message>
  <source>A Dask worker cannot read the input. Put it where this computer and every worker find it under the same full path. The worker says: {cause}</source>
  <translation>Un worker Dask ne peut pas lire les données d’entrée. Placez-les là où cet ordinateur et tous les workers les trouvent sous le même chemin absolu. Message du worker : {cause}</translation>
</message>
<message>
  <source>A Dask worker lacks Crownwise {version} or a library of it: {cause}</source>
  <translation>Il manque à un worker Dask Crownwise {version} ou l’une de ses bibliothèques : {cause}</translation>
</message>
<message>
  <source>A density is minus the logarithm of a value. It can suit classes that lie in both sun and shade. The report compares the two.</source>
  <translation>Une densité est l’opposé du logarithme d’une valeur. Elle peut convenir aux classes présentes au soleil comme à l’ombre. Le rapport compare les deux.</translation>
</message>
<message>
  <source>a drawing cannot hold a table</source>
  <translation>un dessin ne peut pas contenir de table</translation>
</message>
<message>
  <source>A field stem with no height gets 1.3 + (DBH / ({a:.3g} + {b:.3g} DBH))² metres, moved to the level of its class and plot. The curve is fitted to {count:,} heights {source}, with a root mean square error of {error:.1f} m.</source>
  <translation>Une tige sans hauteur reçoit 1,3 + (DHP / ({a:.3g} + {b:.3g} DHP))² mètres, ramenés au niveau de sa classe et de sa placette. La courbe est ajustée sur {count:,} hauteurs {source}, avec une erreur quadratique moyenne de {error:.1f} m.</translation>
</message>
<message>
  <source>A file could not be read or written: {cause}</source>
  <translation>Un fichier n’a pas pu être lu ou écrit : {cause}</translation>
</message>
<message>
  <source>A file from Teach crowns. If not set, the shipped model.</source>
  <translation>Un fichier issu de « Apprendre les houppiers ». Par défaut : le modèle fourni.</translation>
</message>
<message>
  <source>A file that does not say is taken to use the unit of its CRS.</source>
  <translation>Si le fichier ne l’indique pas, l’unité de son SCR est retenue.</translation>
</message>
<message>
  <source>A flight has no data there.</source>
  <translation>Un des vols n'a pas de données à cet endroit.</translation>
</message>
<message>
  <source>A grid size is given, so the grid method is used.</source>
  <translation>Une maille étant indiquée, la méthode de la grille est utilisée.</translation>
</message>
<message>
  <source>A LAS, LAZ or COPC file of elevations or of heights above the ground.</source>
  <translation>Un fichier LAS, LAZ ou COPC d’altitudes ou de hauteurs au-dessus du sol.</translation>
</message>
<message>
  <source>A LAS, LAZ or COPC file, or a virtual point cloud (.vpc, .vpz). The path of a folder or the name of a loaded layer works here too.</source>
  <translation>Un fichier LAS, LAZ ou COPC, ou un nuage de points virtuel (.vpc, .vpz). Le chemin d’un dossier ou le nom d’une couche chargée conviennent aussi.</translation>
</message>
<message>
  <source>A line for each link, so about one for each pixel of the class.</source>
  <translation>Une ligne par lien, soit environ une par pixel de la classe.</translation>
</message>
<message>
  <source>A local curve from {count:,} matched stems did no better.</source>
  <translation>Une courbe locale tirée de {count} tiges appariées n’a pas fait mieux.</translation>
</message>
<message>
  <source>A local curve needs {fewest} stems that match a tree, not {count}.</source>
  <translation>Une courbe locale exige {fewest} tiges appariées à un arbre, et non {count}.</translation>
</message>
<message>
  <source>A local maximum is the highest point within radius + growth × height.</source>
  <translation>Un maximum local est le point le plus haut dans un cercle de : rayon + croissance × hauteur.</translation>
</message>
<message>
  <source>A mean is that of the stand's cells, plus the mean error on its own plots if it has three, and otherwise on all plots. In that case its interval allows for whole stands lying off the model. The intervals assume that the plots were placed at random or on a grid, and not picked as typical.</source>
  <translation>Une moyenne est celle des cellules du peuplement, plus l’erreur moyenne sur ses propres placettes s’il en a trois, et sinon sur toutes. Dans ce cas, son intervalle tient compte de l’écart de peuplements entiers au modèle. Les intervalles supposent des placettes placées au hasard ou sur une grille, et non choisies comme typiques.</translation>
</message>
<message>
  <source>A measured field needs its plots; set FIELD_PLOTS.</source>
  <translation>Un champ mesuré demande ses placettes ; renseignez FIELD_PLOTS.</translation>
</message>
<message>
  <source>A model from an earlier run, in place of samples.</source>
  <translation>Un modèle d’une exécution antérieure, à la place des échantillons.</translation>
</message>
<message>
  <source>A named band for each metric. It can be the input of a later run.</source>
  <translation>Une bande nommée par métrique. Ce raster peut servir d’entrée par la suite.</translation>
</message>
<message>
  <source>A point matches a crown that holds it, one to one.</source>
  <translation>Un point est apparié à un houppier qui le contient, un à un.</translation>
</message>
<message>
  <source>A prediction is never below 0.</source>
  <translation>Une prédiction n’est jamais inférieure à 0.</translation>
</message>
<message>
  <source>A radar image is merged whole, and this one has {columns:,} × {rows:,} pixels. Give a smaller area to map, or multilook the image first.</source>
  <translation>Une image radar est fusionnée d’un seul tenant, et celle-ci fait {columns} × {rows} pixels. Indiquez une zone à cartographier plus petite, ou appliquez d’abord un traitement multivue.</translation>
</message>
<message>
  <source>A random pattern leaves the trees where they stand and shuffles their heights, so a road or a gap is not taken for clustering. With many stands and classes, about one test in twenty reaches 0.05 by chance.</source>
  <translation>Un semis aléatoire laisse les arbres en place et permute leurs hauteurs, si bien qu’une route ou une trouée n’est pas prise pour de l’agrégation. Avec beaucoup de peuplements et de classes, environ un test sur vingt atteint 0,05 par hasard.</translation>
</message>
<message>
  <source>A random pattern scatters as many points anywhere within the boundary.</source>
  <translation>Un semis aléatoire disperse autant de points n’importe où à l’intérieur de la limite.</translation>
</message>
<message>
  <source>A raster of heights that does not say is taken to be in metres.</source>
  <translation>Un raster de hauteurs qui ne l’indique pas est supposé être en mètres.</translation>
</message>
<message>
  <source>A raster with an id for each ISOL, and 0 or nodata between them.</source>
  <translation>Un raster avec un identifiant par ISOL, et 0 ou aucune donnée entre eux.</translation>
</message>
<message>
  <source>A regression needs at least 3 plots, and is chosen by itself from 8.</source>
  <translation>Une régression exige au moins 3 placettes, et est choisie d’office à partir de 8.</translation>
</message>
<message>
  <source>A row for each ISOL and each merge, with its parameters and its breaks.</source>
  <translation>Une ligne par ISOL et par fusion, avec ses paramètres et ses ruptures.</translation>
</message>
<message>
  <source>A row for each ISOL and each merge. The break-point dock needs it.</source>
  <translation>Une ligne par ISOL et par fusion. Le panneau des points de rupture en a besoin.</translation>
</message>
<message>
  <source>A row for each value of the raster: its area, colour, mean matrix and scattering.</source>
  <translation>Une ligne par valeur du raster : sa surface, sa couleur, sa matrice moyenne et son type de diffusion.</translation>
</message>
<message>
  <source>A saved model was applied to {image}. Nothing here checks it on this flight.</source>
  <translation>Un modèle enregistré a été appliqué à {image}. Rien ici ne le vérifie sur ce vol.</translation>
</message>
<message>
  <source>A stage asks for band {band}, but the bands in use are {bands}.</source>
  <translation>Une étape demande la bande {band}, mais les bandes utilisées sont {bands}.</translation>
</message>
<message>
  <source>A stand is {km:,.0f} km across. Check the CRS, and look for stray trees.</source>
  <translation>Un peuplement s’étend sur {km:.0f} km. Vérifiez le SCR, et cherchez des arbres égarés.</translation>
</message>
<message>
  <source>A summary, the warnings, a page for each stand, and the methods.</source>
  <translation>Une synthèse, les avertissements, une page par peuplement et les méthodes.</translation>
</message>
<message>
  <source>A table with a column price, for a cubic metre, and any of class and min_dbh.</source>
  <translation>Une table avec une colonne price, au mètre cube, et au besoin class et min_dbh.</translation>
</message>
<message>
  <source>A table with a column species, and any of volume, biomass, form_factor, density and type. Columns a, b and c stand for a × dbh^b × height^c.</source>
  <translation>Une table avec une colonne species, et au choix volume, biomass, form_factor, density et type. Des colonnes a, b et c valent a × dbh^b × height^c.</translation>
</message>
<message>
  <source>A tile cannot be reprojected to the CRS of the others.</source>
  <translation>Une dalle ne peut pas être reprojetée dans le SCR des autres.</translation>
</message>
<message>
  <source>A total is the mean times the hectares with data. It holds for a value per hectare, such as volume, and means nothing for a height or a diameter.</source>
  <translation>Un total est la moyenne multipliée par les hectares couverts par les données. Il vaut pour une valeur à l’hectare, comme le volume, et n’a pas de sens pour une hauteur ou un diamètre.</translation>
</message>
<message>
  <source>A tree's height is the highest of {raster} in its crown.</source>
  <translation>La hauteur d’un arbre est le maximum de {raster} dans son houppier.</translation>
</message>
<message>
  <source>A tree's height is the highest of {raster} within 1 m of it.</source>
  <translation>La hauteur d’un arbre est le maximum de {raster} dans un rayon de 1 m.</translation>
</message>
<message>
  <source>a vegetation index</source>
  <translation>indice de végétation</translation>
</message>
<message>
  <source>A vegetation index cannot part crowns that touch, and most of this one is leafy, so the count is unsure. Map the image that it was made from, or add heights.</source>
  <translation>Un indice de végétation ne sépare pas les houppiers qui se touchent, et celui-ci est en majeure partie feuillé : le comptage est donc incertain. Cartographiez l’image dont il est tiré, ou ajoutez des hauteurs.</translation>
</message>
<message>
  <source>A weight for every class, in place of the above: tree = 1; soil = 4</source>
  <translation>Un poids pour chaque classe, à la place du choix ci-dessus : arbre = 1; sol = 4</translation>
</message>
<message>
  <source>About five crowns as polygons or boxes, with one of each kind of tree.</source>
  <translation>Environ cinq houppiers, en polygones ou en rectangles, dont un de chaque type d’arbre.</translation>
</message>
<message>
  <source>About five typical crowns as polygons or boxes. They give the crown diameter.</source>
  <translation>Environ cinq houppiers typiques, en polygones ou en rectangles. Ils donnent le diamètre de houppier.</translation>
</message>
<message>
  <source>Above 0, the group makes a better crown as one than in parts.</source>
  <translation>Au-dessus de 0, le groupe fait un meilleur houppier entier qu’en morceaux.</translation>
</message>
<message>
  <source>Above it</source>
  <translation>Au-delà du seuil</translation>
</message>
<message>
  <source>Accept</source>
  <translation>Accepter</translation>
</message>
<message>
  <source>Accept or reject possible trees</source>
  <translation>Accepter ou rejeter les arbres possibles</translation>
</message>
<message>
  <source>Accepted</source>
  <translation>Accepté</translation>
</message>
<message>
  <source>Accuracy</source>
  <translation>Exactitude</translation>
</message>
<message>
  <source>Accuracy of the clusters</source>
  <translation>Exactitude sur les agrégats</translation>
</message>
<message>
  <source>Accuracy of the pixels</source>
  <translation>Exactitude sur les pixels</translation>
</message>
<message>
  <source>Accuracy of {layer}</source>
  <translation>Exactitude de {layer}</translation>
</message>
<message>
  <source>Accuracy report</source>
  <translation>Rapport de précision</translation>
</message>
<message>
  <source>Adapts the crown network to your own forest and sensor, from a patch in which every crown is right. Map a patch, correct it, and give it here; outlines or boxes that you drew will do too. About a hundred crowns are enough.
Whatever is in the area and not in a crown is learnt as no tree, so leave none out. You can add further rasters with their crowns, and treeless ones of whatever is taken for trees.
It checks itself on parts of the patch that it leaves out in turn, and logs the score before and after. If teaching has not clearly helped, the file holds the model that it began with.
Give the file to Map crowns or Count trees as the taught model.</source>
  <translation>Adapte le réseau de neurones à votre forêt et à votre capteur, d’après un secteur dont tous les houppiers sont justes. Cartographiez un secteur, corrigez-le et indiquez-le ici ; des contours ou des rectangles que vous avez dessinés conviennent aussi. Une centaine de houppiers suffisent.
Tout ce qui est dans la zone sans être dans un houppier est appris comme n’étant pas un arbre : n’en omettez donc aucun. Vous pouvez ajouter d’autres rasters avec leurs houppiers, et des rasters sans arbre de ce qui est pris pour des arbres.
L’outil se contrôle sur des parties du secteur qu’il met de côté tour à tour, et inscrit au journal le score avant et après. Si l’apprentissage n’a pas nettement aidé, le fichier contient le modèle de départ.
Donnez ce fichier comme modèle appris à « Cartographier les houppiers » ou à « Compter les arbres ».</translation>
</message>
<message>
  <source>Add a crown</source>
  <translation>Ajouter un houppier</translation>
</message>
<message>
  <source>Add a sample</source>
  <translation>Ajouter un échantillon</translation>
</message>
<message>
  <source>Add the crowns as a layer</source>
  <translation>Ajouter les houppiers comme couche</translation>
</message>
<message>
  <source>Add the hierarchy table (OUTPUT_HIERARCHY) that was written with {name} to the project. If there is none, run the algorithm again with both outputs.</source>
  <translation>Ajoutez au projet la table de hiérarchie (OUTPUT_HIERARCHY) écrite avec {name}. S’il n’y en a pas, relancez l’algorithme avec les deux sorties.</translation>
</message>
<message>
  <source>Add the main layers to the project</source>
  <translation>Ajouter les couches principales au projet</translation>
</message>
<message>
  <source>Add the raster that {name} was mapped from to the project.</source>
  <translation>Ajoutez au projet le raster d’après lequel {name} a été cartographié.</translation>
</message>
<message>
  <source>Added a crown {width:.1f} m wide.</source>
  <translation>Houppier de {width:.1f} m de large ajouté.</translation>
</message>
<message>
  <source>Adjusted by plots elsewhere.</source>
  <translation>Redressé d’après des placettes situées ailleurs.</translation>
</message>
<message>
  <source>Adjustment</source>
  <translation>Redressement</translation>
</message>
<message>
  <source>Afrotropic, tropical forests</source>
  <translation>Afrotropical, forêts tropicales</translation>
</message>
<message>
  <source>Afrotropic, woodlands and savannas</source>
  <translation>Afrotropical, forêts claires et savanes</translation>
</message>
<message>
  <source>All</source>
  <translation>Tous</translation>
</message>
<message>
  <source>All polygons together, holes left out. If not set: the points' convex hull.</source>
  <translation>L’ensemble des polygones, trous exclus. Par défaut : l’enveloppe convexe des points.</translation>
</message>
<message>
  <source>All samples are of the class '{name}'. Add samples of what else is in the image, such as soil or shadow, under another class name.</source>
  <translation>Tous les échantillons sont de la classe « {name} ». Ajoutez, sous un autre nom de classe, des échantillons du reste de l’image, comme le sol ou l’ombre.</translation>
</message>
<message>
  <source>All stands</source>
  <translation>Tous les peuplements</translation>
</message>
<message>
  <source>All stems are the mapped trees corrected by the field plots, and so include the trees under the canopy. An interval covers the chance in where the plots fell, but not the error of the equations. Dead trees are left out.</source>
  <translation>Toutes les tiges : les arbres cartographiés corrigés par les placettes, sous-étage compris. Un intervalle couvre le hasard de l’emplacement des placettes, mais pas l’erreur des équations. Les arbres morts sont exclus.</translation>
</message>
<message>
  <source>All stems by stand, from the field plots</source>
  <translation>Toutes les tiges par peuplement, d’après les placettes</translation>
</message>
<message>
  <source>All stems per hectare</source>
  <translation>Toutes les tiges à l’hectare</translation>
</message>
<message>
  <source>All the samples that can be used are of {name}. Add some of another class.</source>
  <translation>Tous les échantillons utilisables sont de la classe {name}. Ajoutez-en d’une autre classe.</translation>
</message>
<message>
  <source>An address such as tcp://host:8786. Leave it empty to work on this computer.</source>
  <translation>Une adresse telle que tcp://host:8786. Laissez vide pour calculer sur cet ordinateur.</translation>
</message>
<message>
  <source>An array of shape {shape} is not a raster, which has 2 or 3 axes.</source>
  <translation>Un tableau de forme {shape} n’est pas un raster, qui a 2 ou 3 axes.</translation>
</message>
<message>
  <source>An edge is compared with the edges up to this many steps from each of its ends.</source>
  <translation>Une arête est comparée aux arêtes situées à ce nombre de pas au plus de chacune de ses extrémités.</translation>
</message>
<message>
  <source>An expression in m³ of dbh in cm, height in metres and class, such as 0.00004 * dbh^2 * height.</source>
  <translation>Une expression en m³ de dbh en cm, height en mètres et class, comme 0.00004 * dbh^2 * height.</translation>
</message>
<message>
  <source>An image</source>
  <translation>Une image</translation>
</message>
<message>
  <source>An image, canopy heights or a surface model.</source>
  <translation>Une image, des hauteurs de canopée ou un modèle de surface.</translation>
</message>
<message>
  <source>An ISOL (isolation) is one segment of the canopy: a whole crown or a piece of one.</source>
  <translation>Un ISOL (isolat) est un segment de la canopée : un houppier entier ou un morceau de houppier.</translation>
</message>
<message>
  <source>An ISOL is one piece of a crown, as a delineation first outlines it.

Run Map crowns or Merge ISOLs, or add two files of an earlier run to the project: “ISOLs with their crowns” (OUTPUT_ISOLS) and “Hierarchy” (OUTPUT_HIERARCHY).</source>
  <translation>Un ISOL est un morceau de houppier, tel qu’une délimitation le trace d’abord.

Lancez « Cartographier les houppiers » ou « Fusionner les ISOL », ou ajoutez au projet deux fichiers d’une exécution précédente : « ISOL et leurs houppiers » (OUTPUT_ISOLS) et « Hiérarchie » (OUTPUT_HIERARCHY).</translation>
</message>
<message>
  <source>An orthophoto or a photograph, of any bands.</source>
  <translation>Une orthophoto ou une photographie, quelles que soient ses bandes.</translation>
</message>
<message>
  <source>An output would overwrite {path}, which is a plane of the input.</source>
  <translation>Une sortie écraserait {path}, qui est un plan des données d’entrée.</translation>
</message>
<message>
  <source>Another crown covers this one. Join or delete that first.</source>
  <translation>Un autre houppier recouvre celui-ci. Commencez par les réunir, ou par le supprimer.</translation>
</message>
<message>
  <source>Another plugin has loaded pyqtgraph for {other}, and this QGIS uses {own}. Set the variable {variable} to {own} under Settings ▸ Options ▸ System, and restart QGIS.</source>
  <translation>Une autre extension a chargé pyqtgraph pour {other}, alors que ce QGIS utilise {own}. Donnez à la variable {variable} la valeur {own} dans Préférences ▸ Options ▸ Système, puis redémarrez QGIS.</translation>
</message>
<message>
  <source>Any bands, on any grid.</source>
  <translation>Des bandes quelconques, sur une grille quelconque.</translation>
</message>
<message>
  <source>Any file of a PolSARpro or SNAP folder with a T3, C3 or C2 matrix, such as T11.bin or config.txt; a SNAP .dim file; or a GeoTIFF with the matrix in 9 or 4 bands.</source>
  <translation>N’importe quel fichier d’un dossier PolSARpro ou SNAP contenant une matrice T3, C3 ou C2, tel que T11.bin ou config.txt ; un fichier .dim de SNAP ; ou un GeoTIFF contenant la matrice en 9 ou 4 bandes.</translation>
</message>
<message>
  <source>Anything else</source>
  <translation>Tout le reste</translation>
</message>
<message>
  <source>Anything lower is ground or shrub.</source>
  <translation>Tout ce qui est plus bas est du sol ou de la strate arbustive.</translation>
</message>
<message>
  <source>Apart</source>
  <translation>Séparées</translation>
</message>
<message>
  <source>Apparent, %</source>
  <translation>Apparent, %</translation>
</message>
<message>
  <source>Apparent: {share:.1%} of {things} correct.</source>
  <translation>Taux apparent : {share:.1%} des {things} bien classés.</translation>
</message>
<message>
  <source>Area (ha)</source>
  <translation>Surface (ha)</translation>
</message>
<message>
  <source>Area of all the valleys in the group</source>
  <translation>Surface de toutes les vallées du groupe</translation>
</message>
<message>
  <source>Area of the group's ISOLs</source>
  <translation>Surface des ISOL du groupe</translation>
</message>
<message>
  <source>Area of the ISOLs</source>
  <translation>Surface des ISOL</translation>
</message>
<message>
  <source>Area of the valley that a merge crosses</source>
  <translation>Surface de la vallée que franchit une fusion</translation>
</message>
<message>
  <source>Area that the reference covers</source>
  <translation>Zone couverte par la référence</translation>
</message>
<message>
  <source>Area that was checked</source>
  <translation>Zone vérifiée</translation>
</message>
<message>
  <source>Area that was mapped</source>
  <translation>Zone cartographiée</translation>
</message>
<message>
  <source>Area to map</source>
  <translation>Zone à cartographier</translation>
</message>
<message>
  <source>Area, ha</source>
  <translation>Surface, ha</translation>
</message>
<message>
  <source>Area, m²</source>
  <translation>Surface, m²</translation>
</message>
<message>
  <source>area-based approach,ABA,enhanced forest inventory,EFI,LiDAR metrics,percentiles,CHM,volume,biomass,basal area,regression,field plots,wall-to-wall,small-area estimation</source>
  <translation>approche surfacique,ABA,inventaire forestier amélioré,métriques LiDAR,percentiles,MHC,volume,biomasse,surface terrière,régression,placettes,cartographie continue,petits domaines</translation>
</message>
<message>
  <source>Area-based estimate of {field}</source>
  <translation>Estimation surfacique de {field}</translation>
</message>
<message>
  <source>Area-based model</source>
  <translation>Modèle surfacique</translation>
</message>
<message>
  <source>Area-based report</source>
  <translation>Rapport de l’approche surfacique</translation>
</message>
<message>
  <source>Areas</source>
  <translation>Surfaces</translation>
</message>
<message>
  <source>Areas of the further rasters</source>
  <translation>Zones des autres rasters</translation>
</message>
<message>
  <source>Arrays of {before} and {after} rows and columns do not cover the same ground.</source>
  <translation>Des tableaux de {before} et {after} lignes et colonnes ne couvrent pas le même terrain.</translation>
</message>
<message>
  <source>As it is written in the class field.</source>
  <translation>Telle qu’elle est écrite dans le champ de classe.</translation>
</message>
<message>
  <source>As it is written in the class field. Needed only with samples.</source>
  <translation>Telle qu’elle est écrite dans le champ de classe. Nécessaire seulement avec des échantillons.</translation>
</message>
<message>
  <source>As published</source>
  <translation>Telle que publiée</translation>
</message>
<message>
  <source>As published (Gleason 1976)</source>
  <translation>Telle que publiée (Gleason 1976)</translation>
</message>
<message>
  <source>as set</source>
  <translation>telles que réglées</translation>
</message>
<message>
  <source>As the file says</source>
  <translation>Celle qu’indique le fichier</translation>
</message>
<message>
  <source>Assess accuracy</source>
  <translation>Évaluer l’exactitude</translation>
</message>
<message>
  <source>Assessed trees</source>
  <translation>Arbres évalués</translation>
</message>
<message>
  <source>At {place}. Trees: {count:,}. Canopy: {area:,.0f} m².</source>
  <translation>En {place}. Arbres : {count:,}. Canopée : {area:,.0f} m².</translation>
</message>
<message>
  <source>Attribute map</source>
  <translation>Carte de l’attribut</translation>
</message>
<message>
  <source>Australasia, temperate mixed forests</source>
  <translation>Australasie, forêts mixtes tempérées</translation>
</message>
<message>
  <source>Australasia, woodlands and savannas</source>
  <translation>Australasie, forêts claires et savanes</translation>
</message>
<message>
  <source>Back</source>
  <translation>Retour</translation>
</message>
<message>
  <source>Back to the stored cut</source>
  <translation>Revenir à la coupe enregistrée</translation>
</message>
<message>
  <source>Band</source>
  <translation>Bande</translation>
</message>
<message>
  <source>Band 1 is the prediction, and band 2 is 1 beyond the plots' range. With no plots and no model, it holds the metrics.</source>
  <translation>La bande 1 est la prédiction, et la bande 2 vaut 1 hors de la gamme des placettes. Sans placettes ni modèle, ce raster contient les métriques.</translation>
</message>
<message>
  <source>Band values</source>
  <translation>Valeurs des bandes</translation>
</message>
<message>
  <source>Band {band}</source>
  <translation>Bande {band}</translation>
</message>
<message>
  <source>Band {band} is constant or repeats other bands, so it was left out.</source>
  <translation>La bande {band} est constante ou redondante ; elle a donc été écartée.</translation>
</message>
<message>
  <source>Band {band} is mostly below 0, so it has no optical density. Use its values, or leave it out.</source>
  <translation>La bande {band} est surtout négative, et n’a donc pas de densité optique. Utilisez ses valeurs, ou écartez-la.</translation>
</message>
<message>
  <source>Band {band} of {name} does not match band {other} at any shift of up to {reach:g} m. If the camera's bands are out of register, align them first, or choose one band.</source>
  <translation>La bande {band} de {name} ne correspond à la bande {other} pour aucun décalage jusqu'à {reach:g} m. Si les bandes de la caméra sont décalées, recalez-les d'abord, ou choisissez une seule bande.</translation>
</message>
<message>
  <source>Band {band} of {name} lies {shift} off band {other}, and is moved back.</source>
  <translation>La bande {band} de {name} est décalée de {shift} par rapport à la bande {other} ; elle est recalée.</translation>
</message>
<message>
  <source>band {number} as {role}</source>
  <translation>la bande {number} comme {role}</translation>
</message>
<message>
  <source>Band {number} is read as near infrared.</source>
  <translation>La bande {number} est lue comme proche infrarouge.</translation>
</message>
<message>
  <source>Band: {band}</source>
  <translation>Bande : {band}</translation>
</message>
<message>
  <source>Bands</source>
  <translation>Bandes</translation>
</message>
<message>
  <source>BANDS takes the bands' numbers, such as 3,2,1.</source>
  <translation>BANDS attend les numéros des bandes, par exemple 3,2,1.</translation>
</message>
<message>
  <source>Bands: {bands}. Priors: {priors}.</source>
  <translation>Bandes : {bands}. Probabilités a priori : {priors}.</translation>
</message>
<message>
  <source>Basal area, m²</source>
  <translation>Surface terrière, m²</translation>
</message>
<message>
  <source>Basal area, m²/ha</source>
  <translation>Surface terrière, m²/ha</translation>
</message>
<message>
  <source>Before on the left and after on the right, with the lost crowns in red.</source>
  <translation>Avant à gauche et après à droite, avec les houppiers perdus en rouge.</translation>
</message>
<message>
  <source>Best</source>
  <translation>La meilleure</translation>
</message>
<message>
  <source>Best: segments first</source>
  <translation>La meilleure : segments d’abord</translation>
</message>
<message>
  <source>better as one</source>
  <translation>meilleur réuni</translation>
</message>
<message>
  <source>Between crowns</source>
  <translation>Entre houppiers</translation>
</message>
<message>
  <source>Between means, unweighted</source>
  <translation>Entre moyennes, non pondérée</translation>
</message>
<message>
  <source>Beyond the plots' range</source>
  <translation>Hors de la gamme des placettes</translation>
</message>
<message>
  <source>Beyond the range, %</source>
  <translation>Hors gamme, %</translation>
</message>
<message>
  <source>Bias</source>
  <translation>Biais</translation>
</message>
<message>
  <source>Biomass equation</source>
  <translation>Équation de biomasse</translation>
</message>
<message>
  <source>Biomass, t</source>
  <translation>Biomasse, t</translation>
</message>
<message>
  <source>Biomass, t/ha</source>
  <translation>Biomasse, t/ha</translation>
</message>
<message>
  <source>Blocks or plots that each get a count.</source>
  <translation>Les parcelles ou placettes à compter séparément.</translation>
</message>
<message>
  <source>Blocks or plots that each get a count. If not set, the image is one zone.</source>
  <translation>Les parcelles ou placettes à compter séparément. Par défaut, l’image forme une seule zone.</translation>
</message>
<message>
  <source>blue</source>
  <translation>bleu</translation>
</message>
<message>
  <source>Both</source>
  <translation>Les deux</translation>
</message>
<message>
  <source>Boundary</source>
  <translation>Limite</translation>
</message>
<message>
  <source>Boundary: the points' convex hull, slightly enlarged, of {area:,.2f} ha.</source>
  <translation>Limite : l’enveloppe convexe des points, légèrement agrandie, soit {area:.2f} ha.</translation>
</message>
<message>
  <source>Bounding boxes</source>
  <translation>Rectangles englobants</translation>
</message>
<message>
  <source>Box: an ISOL's id. Oval: a group's size. Dashes: a merge that is undone.</source>
  <translation>Rectangle : identifiant d’un ISOL. Ovale : taille d’un groupe. Tirets : fusion défaite.</translation>
</message>
<message>
  <source>Boxes if the reference is boxes</source>
  <translation>Rectangles si la référence est en rectangles</translation>
</message>
<message>
  <source>break point</source>
  <translation>point de rupture</translation>
</message>
<message>
  <source>Break points</source>
  <translation>Points de rupture</translation>
</message>
<message>
  <source>Break points: see why an ISOL was merged or left alone</source>
  <translation>Points de rupture : voir pourquoi un ISOL a été fusionné ou laissé seul</translation>
</message>
<message>
  <source>Breaks at a merge</source>
  <translation>Ruptures par fusion</translation>
</message>
<message>
  <source>Breaks at a merge (count)</source>
  <translation>Ruptures par fusion (nombre)</translation>
</message>
<message>
  <source>brightness</source>
  <translation>luminosité</translation>
</message>
<message>
  <source>Broadleaves</source>
  <translation>Feuillus</translation>
</message>
<message>
  <source>broadleaves</source>
  <translation>les feuillus</translation>
</message>
<message>
  <source>Broadleaves: {names}.</source>
  <translation>Feuillus : {names}.</translation>
</message>
<message>
  <source>By falling area in doubt</source>
  <translation>Par surface douteuse décroissante</translation>
</message>
<message>
  <source>By rising score</source>
  <translation>Par score croissant</translation>
</message>
<message>
  <source>By the field's name or values</source>
  <translation>D’après le nom ou les valeurs du champ</translation>
</message>
<message>
  <source>By the number of plots</source>
  <translation>Selon le nombre de placettes</translation>
</message>
<message>
  <source>Cancel</source>
  <translation>Annuler</translation>
</message>
<message>
  <source>Cancelled.</source>
  <translation>Annulé.</translation>
</message>
<message>
  <source>Candidates</source>
  <translation>Candidats</translation>
</message>
<message>
  <source>Canopy cover, %</source>
  <translation>Couvert, %</translation>
</message>
<message>
  <source>Canopy gained, m²</source>
  <translation>Canopée gagnée, m²</translation>
</message>
<message>
  <source>Canopy gaps</source>
  <translation>Trouées de la canopée</translation>
</message>
<message>
  <source>Canopy heights</source>
  <translation>Modèle de hauteur de canopée</translation>
</message>
<message>
  <source>Canopy heights from a point cloud</source>
  <translation>Hauteurs de canopée d’un nuage de points</translation>
</message>
<message>
  <source>Canopy heights, or metrics</source>
  <translation>Hauteurs de canopée, ou métriques</translation>
</message>
<message>
  <source>Canopy lost, m²</source>
  <translation>Canopée perdue, m²</translation>
</message>
<message>
  <source>Canopy metrics</source>
  <translation>Métriques de canopée</translation>
</message>
<message>
  <source>Carbon is {share:.0%} of the dry biomass above the ground.</source>
  <translation>Le carbone vaut {share:.0%} de la biomasse aérienne sèche.</translation>
</message>
<message>
  <source>Carbon, t</source>
  <translation>Carbone, t</translation>
</message>
<message>
  <source>Cause</source>
  <translation>Cause</translation>
</message>
<message>
  <source>Cell size</source>
  <translation>Taille des cellules</translation>
</message>
<message>
  <source>Cell size in metres (0 = as the plots)</source>
  <translation>Taille des cellules en mètres (0 = celle des placettes)</translation>
</message>
<message>
  <source>Cells are {size:.3g} m wide, but the plots match cells of {side:.3g} m. Metrics change with the area that they cover, so the map may be biased.</source>
  <translation>Les cellules font {size:.3g} m de côté, mais les placettes correspondent à des cellules de {side:.3g} m. Les métriques varient avec la surface couverte, et la carte peut être biaisée.</translation>
</message>
<message>
  <source>Cells are {size:.4g} m wide.</source>
  <translation>Les cellules font {size:.4g} m de côté.</translation>
</message>
<message>
  <source>Cells of {size:g} m are too small for {name}; the least is {least:g} m.</source>
  <translation>Des cellules de {size:g} m sont trop petites pour {name} ; le minimum est {least:g} m.</translation>
</message>
<message>
  <source>Cells should have the plots' area. With no plots and no model, 0 gives 20 m.</source>
  <translation>Les cellules doivent avoir la surface des placettes. Sans placettes ni modèle, 0 donne 20 m.</translation>
</message>
<message>
  <source>Centimetres</source>
  <translation>Centimètres</translation>
</message>
<message>
  <source>centimetres</source>
  <translation>centimètres</translation>
</message>
<message>
  <source>chance</source>
  <translation>probabilité</translation>
</message>
<message>
  <source>change detection,growth,harvest,felling,windthrow,storm,mortality,bark beetle,monitoring,multitemporal,before and after</source>
  <translation>détection de changement,croissance,récolte,coupe,chablis,tempête,mortalité,scolyte,suivi,multitemporel,avant et après</translation>
</message>
<message>
  <source>Change from {before} to {after}</source>
  <translation>Changements de {before} à {after}</translation>
</message>
<message>
  <source>Change of stands</source>
  <translation>Changements des peuplements</translation>
</message>
<message>
  <source>Change of trees</source>
  <translation>Changements des arbres</translation>
</message>
<message>
  <source>Check the size of the plots.</source>
  <translation>Vérifiez la taille des placettes.</translation>
</message>
<message>
  <source>Checked</source>
  <translation>Vérifié</translation>
</message>
<message>
  <source>Checked area</source>
  <translation>Zone vérifiée</translation>
</message>
<message>
  <source>CHM,ALS,laser,treetop,stand structure,Voronoi,hotspot,height clusters,Magnussen,Wulder</source>
  <translation>MHC,MNH,CHM,ALS,laser,apex,cime,structure du peuplement,Voronoï,îlot,agrégats de hauteur,Magnussen,Wulder</translation>
</message>
<message>
  <source>CHM,DSM,DTM,canopy height model,normalize,ground,LAS,LAZ,ALS,laser</source>
  <translation>MHC,MNH,MNS,MNT,CHM,DSM,DTM,modèle de hauteur de canopée,normaliser,sol,LAS,LAZ,ALS,laser</translation>
</message>
<message>
  <source>Choose a layer of crowns in the Layers panel first.</source>
  <translation>Choisissez d’abord une couche de houppiers dans le panneau Couches.</translation>
</message>
<message>
  <source>Choose bounding boxes when the mapped trees are a detector's boxes.</source>
  <translation>Choisissez les rectangles englobants si les arbres cartographiés sont les rectangles d’un détecteur.</translation>
</message>
<message>
  <source>Choose one point cloud: a file, a folder of tiles or a layer.</source>
  <translation>Choisissez un seul nuage de points : un fichier, un dossier de dalles ou une couche.</translation>
</message>
<message>
  <source>Choose the field that holds the samples' classes.</source>
  <translation>Choisissez le champ qui contient les classes des échantillons.</translation>
</message>
<message>
  <source>Choose the measured field of {layer} with {parameter}.</source>
  <translation>Choisissez le champ mesuré de {layer} avec {parameter}.</translation>
</message>
<message>
  <source>Class</source>
  <translation>Classe</translation>
</message>
<message>
  <source>Class '{name}': samples outside the image or on nodata, left out: {n}.</source>
  <translation>Classe « {name} » : échantillons écartés, car hors de l’image ou sur des pixels sans donnée : {n}.</translation>
</message>
<message>
  <source>Class 1 is the shortest. With quartiles, class 4 is the tallest.</source>
  <translation>La classe 1 est la plus basse. Avec les quartiles, la classe 4 est la plus haute.</translation>
</message>
<message>
  <source>Class field</source>
  <translation>Champ de classe</translation>
</message>
<message>
  <source>Class model</source>
  <translation>Modèle de classes</translation>
</message>
<message>
  <source>Class models (*.json)</source>
  <translation>Modèles de classes (*.json)</translation>
</message>
<message>
  <source>Class to cluster</source>
  <translation>Classe à agréger</translation>
</message>
<message>
  <source>Class to count</source>
  <translation>Classe à compter</translation>
</message>
<message>
  <source>Classes</source>
  <translation>Classes</translation>
</message>
<message>
  <source>Classes from 1, and 0 for nodata.</source>
  <translation>Les classes à partir de 1, et 0 pour les pixels sans donnée.</translation>
</message>
<message>
  <source>Classes in {image}</source>
  <translation>Classes dans {image}</translation>
</message>
<message>
  <source>Classes left out, with their points: {classes}.</source>
  <translation>Classes ignorées, avec leur nombre de points : {classes}.</translation>
</message>
<message>
  <source>Classes of {layer}</source>
  <translation>Classes de {layer}</translation>
</message>
<message>
  <source>Classes or hierarchy</source>
  <translation>Classes ou hiérarchie</translation>
</message>
<message>
  <source>Classes or segments</source>
  <translation>Classes ou segments</translation>
</message>
<message>
  <source>Classes to leave out</source>
  <translation>Classes à ignorer</translation>
</message>
<message>
  <source>Classes with no equation take a form factor of {values}.</source>
  <translation>Les classes sans équation prennent un coefficient de forme de {values}.</translation>
</message>
<message>
  <source>Classified crowns</source>
  <translation>Houppiers classés</translation>
</message>
<message>
  <source>Classifier</source>
  <translation>Classifieur</translation>
</message>
<message>
  <source>Classify crowns</source>
  <translation>Classer les houppiers</translation>
</message>
<message>
  <source>Classify from the labels</source>
  <translation>Classer d’après les étiquettes</translation>
</message>
<message>
  <source>Classify pixels</source>
  <translation>Classer les pixels</translation>
</message>
<message>
  <source>Classify the crowns to be offered the least sure ones.</source>
  <translation>Classez les houppiers pour que les moins sûrs vous soient proposés.</translation>
</message>
<message>
  <source>Classifying {layer}…</source>
  <translation>Classement de {layer}…</translation>
</message>
<message>
  <source>Clear</source>
  <translation>Effacer</translation>
</message>
<message>
  <source>Clear the filter of {layer} first, or the crowns that it hides are lost.</source>
  <translation>Retirez d’abord le filtre de {layer}, sinon les houppiers qu’il masque seront perdus.</translation>
</message>
<message>
  <source>Click a false crown.</source>
  <translation>Cliquez sur un faux houppier.</translation>
</message>
<message>
  <source>Click a missed tree, or drag a box.</source>
  <translation>Cliquez sur un arbre omis, ou tracez un rectangle.</translation>
</message>
<message>
  <source>Click on the image to count. It has to be a file, and shown.</source>
  <translation>Cliquez sur l’image à compter. Elle doit être un fichier, et être affichée.</translation>
</message>
<message>
  <source>Click the tree, or drag a box from corner to corner.</source>
  <translation>Cliquez sur l’arbre, ou tracez un rectangle d’un coin à l’autre.</translation>
</message>
<message>
  <source>Clip the raster, or use Count trees, which works in blocks.</source>
  <translation>Découpez le raster, ou utilisez « Compter les arbres », qui travaille par blocs.</translation>
</message>
<message>
  <source>Closing in rings of cells (0 = none)</source>
  <translation>Fermeture en anneaux de cellules (0 = aucune)</translation>
</message>
<message>
  <source>Cluster</source>
  <translation>Agrégat</translation>
</message>
<message>
  <source>Cluster classification</source>
  <translation>Classification des agrégats</translation>
</message>
<message>
  <source>Cluster classification report</source>
  <translation>Rapport de classification des agrégats</translation>
</message>
<message>
  <source>Cluster measures</source>
  <translation>Mesures des agrégats</translation>
</message>
<message>
  <source>Cluster radar image</source>
  <translation>Classer une image radar</translation>
</message>
<message>
  <source>Clustered</source>
  <translation>Agrégation</translation>
</message>
<message>
  <source>Clustered (p = {p:.3g}), at {ratio:.1f} times the density of the rest.</source>
  <translation>Agrégation (p = {p:.3g}), à {ratio:.1f} fois la densité du reste.</translation>
</message>
<message>
  <source>Clustering every pixel that is not 0.</source>
  <translation>Agrégation de tous les pixels différents de 0.</translation>
</message>
<message>
  <source>Clustering needs at least three distinct points within the boundary, and there are {count} (of {total} points). Check the layers and their CRS.</source>
  <translation>La recherche d’agrégats exige au moins trois points distincts dans la limite, et il y en a {count} (sur {total} points). Vérifiez les couches et leurs SCR.</translation>
</message>
<message>
  <source>Clustering report</source>
  <translation>Rapport d’agrégation</translation>
</message>
<message>
  <source>Clustering the pixels of value {value:g}.</source>
  <translation>Agrégation des pixels de valeur {value:g}.</translation>
</message>
<message>
  <source>Clusters</source>
  <translation>Agrégats</translation>
</message>
<message>
  <source>clusters</source>
  <translation>agrégats</translation>
</message>
<message>
  <source>Clusters (ha)</source>
  <translation>Agrégats (ha)</translation>
</message>
<message>
  <source>Clusters of fewer trees or points are dropped from the result.</source>
  <translation>Les agrégats comptant moins d’arbres ou de points sont retirés du résultat.</translation>
</message>
<message>
  <source>Clutter</source>
  <translation>Bruit de fond</translation>
</message>
<message>
  <source>Codes of dead stems</source>
  <translation>Codes des tiges mortes</translation>
</message>
<message>
  <source>Compactness</source>
  <translation>Compacité</translation>
</message>
<message>
  <source>Compare crowns by</source>
  <translation>Comparer les houppiers par</translation>
</message>
<message>
  <source>Compare two flights</source>
  <translation>Comparer deux vols</translation>
</message>
<message>
  <source>Concentric circles</source>
  <translation>Cercles concentriques</translation>
</message>
<message>
  <source>Confidence</source>
  <translation>Confiance</translation>
</message>
<message>
  <source>config.txt says that the data is fully polarimetric, but only the planes of a {matrix} matrix are there, so it is read as one.</source>
  <translation>config.txt annonce une polarimétrie complète, mais seuls les plans d’une matrice {matrix} sont présents ; les données sont donc lues comme telle.</translation>
</message>
<message>
  <source>Confusion table</source>
  <translation>Matrice de confusion</translation>
</message>
<message>
  <source>Conifers</source>
  <translation>Résineux</translation>
</message>
<message>
  <source>conifers</source>
  <translation>les résineux</translation>
</message>
<message>
  <source>Conifers: {names}.</source>
  <translation>Résineux : {names}.</translation>
</message>
<message>
  <source>Connective areas</source>
  <translation>Aires de connexion</translation>
</message>
<message>
  <source>Contents</source>
  <translation>Sommaire</translation>
</message>
<message>
  <source>Contrast</source>
  <translation>Contraste</translation>
</message>
<message>
  <source>Contrast is the evidence against a merge, in log odds: 0 is an even chance, and 2 is about 7 to 1 against.</source>
  <translation>Le contraste mesure les indices contre une fusion, en logit (logarithme de la cote) : 0 vaut une chance sur deux, et 2 environ 7 contre 1 en sa défaveur.</translation>
</message>
<message>
  <source>Correct crowns</source>
  <translation>Houppiers corrects</translation>
</message>
<message>
  <source>Correct, %</source>
  <translation>Bien classés, %</translation>
</message>
<message>
  <source>Corrected crowns to keep</source>
  <translation>Houppiers corrigés à conserver</translation>
</message>
<message>
  <source>Cost</source>
  <translation>Coût</translation>
</message>
<message>
  <source>Cost per crown (likeness)</source>
  <translation>Coût par houppier (ressemblance)</translation>
</message>
<message>
  <source>cost {cost:.2f}</source>
  <translation>coût {cost:.2f}</translation>
</message>
<message>
  <source>Count error</source>
  <translation>Erreur de comptage</translation>
</message>
<message>
  <source>Count error, as a share of the reference</source>
  <translation>Erreur de comptage, en proportion de la référence</translation>
</message>
<message>
  <source>Count from the samples</source>
  <translation>Compter d’après les échantillons</translation>
</message>
<message>
  <source>Count them in each zone</source>
  <translation>Les compter dans chaque zone</translation>
</message>
<message>
  <source>Count trees</source>
  <translation>Compter les arbres</translation>
</message>
<message>
  <source>Counting</source>
  <translation>Comptage</translation>
</message>
<message>
  <source>Counting the ISOLs, to see that they fit in memory.</source>
  <translation>Comptage des ISOL, pour vérifier qu’ils tiennent en mémoire.</translation>
</message>
<message>
  <source>Counting the trees in {image}…</source>
  <translation>Comptage des arbres de {image}…</translation>
</message>
<message>
  <source>Counts</source>
  <translation>Effectifs</translation>
</message>
<message>
  <source>Counts by zone</source>
  <translation>Effectifs par zone</translation>
</message>
<message>
  <source>Counts the trees of the image in view, from its samples.</source>
  <translation>Compte les arbres de l’image affichée, d’après ses échantillons.</translation>
</message>
<message>
  <source>Counts the trees or fruit in each zone from a few samples, and sets apart the detections of low confidence for you to check. Put a point in the middle of about ten typical crowns, and twenty or more on everything else under another class name. Each zone gets its count (n_trees), its density (trees_ha) and how many of its trees are doubtful (n_doubtful). Where many are, add samples and run it again.</source>
  <translation>Compte les arbres ou les fruits de chaque zone à partir de quelques échantillons, et met à part les détections de faible confiance pour que vous les vérifiiez. Placez un point au centre d’une dizaine de houppiers typiques, et au moins vingt sur tout le reste, sous un autre nom de classe. Chaque zone reçoit son effectif (n_trees), sa densité (trees_ha) et son nombre d’arbres douteux (n_doubtful). Là où ils sont nombreux, ajoutez des échantillons et relancez le modèle.</translation>
</message>
<message>
  <source>Cover is the ground under canopy of {height:g} m or more.</source>
  <translation>Le couvert est le sol situé sous une canopée d’au moins {height:g} m.</translation>
</message>
<message>
  <source>Cover is the ground under the crowns.</source>
  <translation>Le couvert est le sol sous les houppiers.</translation>
</message>
<message>
  <source>Cover, %</source>
  <translation>Couvert, %</translation>
</message>
<message>
  <source>Cross-validated, %</source>
  <translation>Validation croisée, %</translation>
</message>
<message>
  <source>Cross-validated: {share:.1%} of {things} correct.</source>
  <translation>Validation croisée : {share:.1%} des {things} bien classés.</translation>
</message>
<message>
  <source>Crown</source>
  <translation>Houppier</translation>
</message>
<message>
  <source>Crown diameter field</source>
  <translation>Champ du diamètre de houppier</translation>
</message>
<message>
  <source>Crown diameter in metres</source>
  <translation>Diamètre du houppier en mètres</translation>
</message>
<message>
  <source>Crown diameter of the examples: {value:.3g} m</source>
  <translation>Diamètre de houppier des exemples : {value:.3g} m</translation>
</message>
<message>
  <source>Crown diameter that the model was taught: {value:.3g} m</source>
  <translation>Diamètre de houppier appris par le modèle : {value:.3g} m</translation>
</message>
<message>
  <source>Crown diameter, estimated from the samples: {diameter:.3g} m.</source>
  <translation>Diamètre de houppier, estimé d’après les échantillons : {diameter:.3g} m.</translation>
</message>
<message>
  <source>Crown diameter, from the ISOLs: {value:.3g} m. Give it if crowns are wider.</source>
  <translation>Diamètre de houppier, d’après les ISOL : {value:.3g} m. Indiquez-le si les houppiers sont plus larges.</translation>
</message>
<message>
  <source>Crown diameter, m</source>
  <translation>Diamètre de houppier, m</translation>
</message>
<message>
  <source>Crown models (*.npz)</source>
  <translation>Modèles de houppiers (*.npz)</translation>
</message>
<message>
  <source>Crown sizes are taken from the field {field}.</source>
  <translation>La taille des houppiers est tirée du champ {field}.</translation>
</message>
<message>
  <source>Crowns</source>
  <translation>Houppiers</translation>
</message>
<message>
  <source>Crowns (count)</source>
  <translation>Houppiers (nombre)</translation>
</message>
<message>
  <source>Crowns above the dashed line were mapped too large.</source>
  <translation>Les houppiers situés au-dessus de la ligne tiretée ont été cartographiés trop grands.</translation>
</message>
<message>
  <source>Crowns are mapped from the image alone.</source>
  <translation>Les houppiers sont cartographiés à partir de l'image seule.</translation>
</message>
<message>
  <source>Crowns kept from {layer}: {count:,}</source>
  <translation>Houppiers conservés de {layer} : {count}</translation>
</message>
<message>
  <source>Crowns match where their bounding boxes overlap by {iou:g} or more, one to one.</source>
  <translation>Les houppiers sont appariés un à un lorsque leurs rectangles englobants se recouvrent d’au moins {iou:g}.</translation>
</message>
<message>
  <source>Crowns match where their outlines overlap by {iou:g} or more, one to one.</source>
  <translation>Les houppiers sont appariés un à un lorsque leurs contours se recouvrent d’au moins {iou:g}.</translation>
</message>
<message>
  <source>Crowns of each class: {counts}.</source>
  <translation>Houppiers de chaque classe : {counts}.</translation>
</message>
<message>
  <source>Crowns of the further rasters</source>
  <translation>Houppiers des autres rasters</translation>
</message>
<message>
  <source>Crowns or points from any tool. If not set, the earlier flight is mapped.</source>
  <translation>Des houppiers ou des points issus de n'importe quel outil. À défaut, le premier vol est cartographié.</translation>
</message>
<message>
  <source>Crowns or tree points</source>
  <translation>Houppiers ou points d’arbres</translation>
</message>
<message>
  <source>Crowns this broad are outlined better if you give their diameter.</source>
  <translation>Des houppiers aussi larges sont mieux délimités si vous indiquez leur diamètre.</translation>
</message>
<message>
  <source>crowns with a class</source>
  <translation>houppiers classés</translation>
</message>
<message>
  <source>Crowns, and the merges to review in the break-point dock</source>
  <translation>Les houppiers, et les fusions à réviser dans le panneau des points de rupture</translation>
</message>
<message>
  <source>Crowns: {crowns:,}. Reviewed: {done:,}.</source>
  <translation>Houppiers : {crowns}. Révisés : {done}.</translation>
</message>
<message>
  <source>Crownwise manual</source>
  <translation>Manuel de Crownwise</translation>
</message>
<message>
  <source>Crownwise tools</source>
  <translation>Outils Crownwise</translation>
</message>
<message>
  <source>CRS</source>
  <translation>SCR</translation>
</message>
<message>
  <source>CRS of the cloud</source>
  <translation>SCR du nuage</translation>
</message>
<message>
  <source>Cumulative maximum</source>
  <translation>Maximum cumulé</translation>
</message>
<message>
  <source>cut</source>
  <translation>coupe</translation>
</message>
<message>
  <source>Cut by</source>
  <translation>Couper selon</translation>
</message>
<message>
  <source>Cut by the edge of the data</source>
  <translation>Coupé par le bord des données</translation>
</message>
<message>
  <source>Cut radar hierarchy</source>
  <translation>Couper une hiérarchie radar</translation>
</message>
<message>
  <source>Cuts an image into bright patches (ISOLs), joins those that belong to one crown, and ranks the merges as candidates for you to review. Keep the ISOLs and the hierarchy among the outputs, then open the break-point dock: it finds them by itself, and lets you accept or reject each candidate. For crowns with no review, use Map crowns.</source>
  <translation>Découpe une image en taches claires (ISOL), réunit celles d’un même houppier et classe les fusions comme candidats à réviser. Gardez les ISOL et la hiérarchie parmi les sorties, puis ouvrez le panneau des points de rupture : il les trouve de lui-même et vous permet d’accepter ou de rejeter chaque candidat. Pour des houppiers sans révision, utilisez « Cartographier les houppiers ».</translation>
</message>
<message>
  <source>Dask scheduler</source>
  <translation>Ordonnanceur Dask</translation>
</message>
<message>
  <source>DBH (cm)</source>
  <translation>DHP (cm)</translation>
</message>
<message>
  <source>DBH follows from height and crown diameter, after Jucker et al. (2017).</source>
  <translation>Le DHP est déduit de la hauteur et du diamètre de houppier, d’après Jucker et al. (2017).</translation>
</message>
<message>
  <source>DBH in cm is {factor:.3g} × ({size})^{exponent:.3f}, where H is height and CD crown diameter in metres, fitted to {count:,} field stems that match a tree. With each stem left out in turn, its root mean square error is {local:.1f} cm.</source>
  <translation>Le DHP en cm vaut {factor:.3g} × ({size})^{exponent:.3f}, où H est la hauteur et CD le diamètre de houppier en mètres ; la courbe est ajustée sur {count} tiges de terrain appariées à un arbre. En écartant chaque tige tour à tour, la racine de son erreur quadratique moyenne est de {local:.1f} cm.</translation>
</message>
<message>
  <source>DBH is taken from the field {field}, in {unit}.</source>
  <translation>Le DHP est tiré du champ {field}, en {unit}.</translation>
</message>
<message>
  <source>DBH is taken from the girth in the field {field}, in {unit}.</source>
  <translation>Le DHP est tiré de la circonférence du champ {field}, en {unit}.</translation>
</message>
<message>
  <source>Dead</source>
  <translation>Morts</translation>
</message>
<message>
  <source>Dead /ha</source>
  <translation>Morts /ha</translation>
</message>
<message>
  <source>Decimetres</source>
  <translation>Décimètres</translation>
</message>
<message>
  <source>Delete a crown</source>
  <translation>Supprimer un houppier</translation>
</message>
<message>
  <source>Deleted the crown.</source>
  <translation>Houppier supprimé.</translation>
</message>
<message>
  <source>Delineate ISOLs</source>
  <translation>Délimiter les ISOL</translation>
</message>
<message>
  <source>demo,example,tutorial,simulation,synthetic,test data</source>
  <translation>démo,exemple,tutoriel,simulation,synthétique,données de test</translation>
</message>
<message>
  <source>Denser or sparser than any plot.</source>
  <translation>Plus dense ou plus clair que toutes les placettes.</translation>
</message>
<message>
  <source>Density ratio</source>
  <translation>Rapport de densité</translation>
</message>
<message>
  <source>Detections</source>
  <translation>Détections</translation>
</message>
<message>
  <source>Deviation of edge lengths</source>
  <translation>Écart type de la longueur des liens</translation>
</message>
<message>
  <source>Diameter</source>
  <translation>Diamètre</translation>
</message>
<message>
  <source>Diameter in pixels, log₁₀</source>
  <translation>Diamètre en pixels, log₁₀</translation>
</message>
<message>
  <source>Died</source>
  <translation>Morts</translation>
</message>
<message>
  <source>Died: {n_died:,}.</source>
  <translation>Morts : {n_died:,}.</translation>
</message>
<message>
  <source>Discriminant</source>
  <translation>Fonction discriminante</translation>
</message>
<message>
  <source>Distance (the paper's formula is the unweighted one)</source>
  <translation>Distance (la formule de l’article est la non pondérée)</translation>
</message>
<message>
  <source>Distances are those of a candidate's pixels from their centroid. The score is their mean over their greatest, and the sum is the score times the number of pixels.</source>
  <translation>Les distances sont celles des pixels d’un candidat à leur centroïde. Le score est leur moyenne divisée par leur maximum, et la somme est le score multiplié par le nombre de pixels.</translation>
</message>
<message>
  <source>Divide it by</source>
  <translation>Le diviser par</translation>
</message>
<message>
  <source>Divides a polarimetric radar image into patches that scatter alike, such as stands, fields and clearings. It starts from single pixels and merges the most similar neighbours until the chosen number of segments is left (Beaulieu 2019).
The image needs no speckle filter. Segments load in their mean Pauli colour.
Pass the hierarchy to Cut radar hierarchy to try other numbers. For classes that recur across the image, use Cluster radar image.</source>
  <translation>Divise une image radar polarimétrique en plages de rétrodiffusion semblable, telles que peuplements, champs et clairières. L’outil part des pixels et fusionne les voisins les plus semblables jusqu’à ce qu’il reste le nombre de segments choisi (Beaulieu 2019).
L’image n’a pas besoin de filtre de chatoiement. Les segments s’affichent dans leur couleur de Pauli moyenne.
Passez la hiérarchie à « Couper une hiérarchie radar » pour essayer d’autres nombres. Pour des classes qui se répètent dans l’image, utilisez « Classer une image radar ».</translation>
</message>
<message>
  <source>double bounce {percent:.0f}%</source>
  <translation>double rebond {percent:.0f} %</translation>
</message>
<message>
  <source>Doubtful below this confidence</source>
  <translation>Douteux en dessous de cette confiance</translation>
</message>
<message>
  <source>Doubtful trees</source>
  <translation>Arbres douteux</translation>
</message>
<message>
  <source>Doubtful trees are counted too.</source>
  <translation>Les arbres douteux sont comptés eux aussi.</translation>
</message>
<message>
  <source>Drag a rough line between the two trees.</source>
  <translation>Tracez une ligne approximative entre les deux arbres.</translation>
</message>
<message>
  <source>Drag across the pieces of one tree.</source>
  <translation>Faites glisser la souris sur les morceaux d’un même arbre.</translation>
</message>
<message>
  <source>Drawing</source>
  <translation>Dessin vectoriel</translation>
</message>
<message>
  <source>Dry mass over fresh volume. It gives the field stems their biomass.</source>
  <translation>Masse sèche sur volume frais. Elle donne leur biomasse aux tiges mesurées.</translation>
</message>
<message>
  <source>Each candidate may be one broken crown. {order} Here are the first {count}, with their ISOLs in yellow and the others in blue.</source>
  <translation>Chaque candidat peut être un houppier morcelé. {order} Voici les {count} premiers, avec leurs ISOL en jaune et les autres en bleu.</translation>
</message>
<message>
  <source>Each circle's least DBH in cm and its radius in metres, as in 7:5.64 20:12.62.</source>
  <translation>Le DHP minimal en cm et le rayon en mètres de chaque cercle, comme 7:5.64 20:12.62.</translation>
</message>
<message>
  <source>Each ISOL in its full shape, with its crown and its node in the hierarchy.</source>
  <translation>Chaque ISOL dans sa forme entière, avec son houppier et son nœud dans la hiérarchie.</translation>
</message>
<message>
  <source>Each pixel's ISOL id, 0 in the valleys.</source>
  <translation>L’identifiant d’ISOL de chaque pixel, 0 dans les vallées.</translation>
</message>
<message>
  <source>Each plot was predicted by a model made without it, whose form and metrics were chosen anew, so the error includes that of choosing.</source>
  <translation>Chaque placette a été prédite par un modèle établi sans elle, dont la forme et les métriques ont été choisies à nouveau ; l’erreur inclut donc celle du choix.</translation>
</message>
<message>
  <source>Each polygon gets a row of the table. If not set, the whole area is one stand.</source>
  <translation>Chaque polygone a sa ligne dans le tableau. Par défaut, toute la zone forme un seul peuplement.</translation>
</message>
<message>
  <source>Each polygon is treated on its own. If not set, the raster is one stand.</source>
  <translation>Chaque polygone est traité séparément. Par défaut, le raster forme un seul peuplement.</translation>
</message>
<message>
  <source>Each row is the samples' class, and each column the class given to them.</source>
  <translation>Chaque ligne est la classe des échantillons, et chaque colonne la classe qui leur est attribuée.</translation>
</message>
<message>
  <source>Each row of {layer} stands for as many stems as its {field}.</source>
  <translation>Chaque ligne de {layer} compte pour autant de tiges que l’indique {field}.</translation>
</message>
<message>
  <source>Each stage takes bands one by one, for as long as they part its groups better.</source>
  <translation>Chaque étape ajoute les bandes une à une, tant qu’elles séparent mieux ses groupes.</translation>
</message>
<message>
  <source>Each stands at its crown's centroid.</source>
  <translation>Chacun est placé au centroïde de son houppier.</translation>
</message>
<message>
  <source>Earlier flight</source>
  <translation>Premier vol</translation>
</message>
<message>
  <source>Earlier trees</source>
  <translation>Arbres du premier vol</translation>
</message>
<message>
  <source>Earlier trees: {n_before:,}. Standing: {n_standing:,}. Lost: {n_lost:,}. Unsure: {n_unsure:,}. New: {n_new:,}.</source>
  <translation>Arbres du premier vol : {n_before:,}. Sur pied : {n_standing:,}. Perdus : {n_lost:,}. Incertains : {n_unsure:,}. Nouveaux : {n_new:,}.</translation>
</message>
<message>
  <source>Edge of the group's ISOLs</source>
  <translation>Bord des ISOL du groupe</translation>
</message>
<message>
  <source>Edited</source>
  <translation>Modifié</translation>
</message>
<message>
  <source>entropy {entropy:.2f}, alpha {alpha:.0f}°, {power:.1f} dB</source>
  <translation>entropie {entropy:.2f}, alpha {alpha:.0f}°, {power:.1f} dB</translation>
</message>
<message>
  <source>Equal</source>
  <translation>Égales</translation>
</message>
<message>
  <source>equal</source>
  <translation>égales</translation>
</message>
<message>
  <source>Equal priors</source>
  <translation>Probabilités a priori égales</translation>
</message>
<message>
  <source>Equations by species</source>
  <translation>Équations par essence</translation>
</message>
<message>
  <source>Error</source>
  <translation>Erreur</translation>
</message>
<message>
  <source>Error of DBH on the field stems, in cm</source>
  <translation>Erreur sur le DHP des tiges de terrain, en cm</translation>
</message>
<message>
  <source>Error on the plots, each left out in turn</source>
  <translation>Erreur sur les placettes, écartées tour à tour</translation>
</message>
<message>
  <source>Estimated crown diameter: {value:g} m</source>
  <translation>Diamètre de houppier estimé : {value:g} m</translation>
</message>
<message>
  <source>Estimated DBH (cm)</source>
  <translation>DHP estimé (cm)</translation>
</message>
<message>
  <source>Every crown has to be a polygon with an area.</source>
  <translation>Chaque houppier doit être un polygone de surface non nulle.</translation>
</message>
<message>
  <source>Every plot has the same {field}. Check the field.</source>
  <translation>Toutes les placettes ont la même valeur de {field}. Vérifiez le champ.</translation>
</message>
<message>
  <source>Every sample of the class '{name}' lies outside the image or on nodata. Move those samples onto the image, or remove them.</source>
  <translation>Tous les échantillons de la classe « {name} » sont hors de l’image ou sur des pixels sans donnée. Déplacez-les sur l’image, ou supprimez-les.</translation>
</message>
<message>
  <source>Every scored tree.</source>
  <translation>Tous les arbres évalués.</translation>
</message>
<message>
  <source>Example crowns</source>
  <translation>Houppiers d’exemple</translation>
</message>
<message>
  <source>Examples that are off the raster or under a pixel, and left out: {count}</source>
  <translation>Exemples écartés, car hors du raster ou plus petits qu’un pixel : {count}</translation>
</message>
<message>
  <source>Export the plots or their values</source>
  <translation>Exporter les graphiques ou leurs valeurs</translation>
</message>
<message>
  <source>Export the plots or their values…</source>
  <translation>Exporter les graphiques ou leurs valeurs…</translation>
</message>
<message>
  <source>Extra</source>
  <translation>En trop</translation>
</message>
<message>
  <source>F1</source>
  <translation>F1</translation>
</message>
<message>
  <source>F1 after teaching, on crowns left out</source>
  <translation>F1 après apprentissage, sur les houppiers mis de côté</translation>
</message>
<message>
  <source>F1 before teaching</source>
  <translation>F1 avant apprentissage</translation>
</message>
<message>
  <source>F1 on crowns that were left out: {before:.2f} before, {after:.2f} after.</source>
  <translation>F1 sur les houppiers mis de côté : {before:.2f} avant, {after:.2f} après.</translation>
</message>
<message>
  <source>False point</source>
  <translation>Faux point</translation>
</message>
<message>
  <source>Feature and clutter points</source>
  <translation>Points des agrégats et du bruit de fond</translation>
</message>
<message>
  <source>Feature points</source>
  <translation>Points des agrégats</translation>
</message>
<message>
  <source>Feature {id} is marked '{mark}'. Mark trees 1 and other clusters 0.</source>
  <translation>L’entité {id} est marquée « {mark} ». Marquez les arbres 1 et les autres agrégats 0.</translation>
</message>
<message>
  <source>Feature {id} of {layer} cannot be reprojected; check the layer's CRS.</source>
  <translation>L’entité {id} de {layer} ne peut pas être reprojetée ; vérifiez le SCR de la couche.</translation>
</message>
<message>
  <source>Feature {id} of {layer} has an id that is not a whole number.</source>
  <translation>L’entité {id} de {layer} a un identifiant qui n’est pas un nombre entier.</translation>
</message>
<message>
  <source>Feature {id} of {layer} lacks its measures. Run “Group pixels into possible trees” again.</source>
  <translation>Il manque ses mesures à l’entité {id} de {layer}. Relancez « Grouper les pixels en arbres possibles ».</translation>
</message>
<message>
  <source>Features could not be written: {cause}</source>
  <translation>Des entités n’ont pas pu être écrites : {cause}</translation>
</message>
<message>
  <source>Feet</source>
  <translation>Pieds</translation>
</message>
<message>
  <source>Fewest ISOLs</source>
  <translation>ISOL au minimum</translation>
</message>
<message>
  <source>Fewest ISOLs in a candidate</source>
  <translation>Nombre minimal d’ISOL par candidat</translation>
</message>
<message>
  <source>Fewest points in a cluster</source>
  <translation>Nombre minimal de points par agrégat</translation>
</message>
<message>
  <source>Field against mapped</source>
  <translation>Terrain et carte comparés</translation>
</message>
<message>
  <source>Field basal area, m²/ha</source>
  <translation>Surface terrière mesurée, m²/ha</translation>
</message>
<message>
  <source>Field DBH (cm)</source>
  <translation>DHP mesuré (cm)</translation>
</message>
<message>
  <source>Field DBH is {ratio:.1f} times what the crowns suggest. Is it girth?</source>
  <translation>Le DHP mesuré vaut {ratio:.1f} fois ce que suggèrent les houppiers. Est-ce une circonférence ?</translation>
</message>
<message>
  <source>Field DBH is {share:.0%} of what the crowns suggest. Is it in inches?</source>
  <translation>Le DHP mesuré vaut {share:.0%} de ce que suggèrent les houppiers. Est-il en pouces ?</translation>
</message>
<message>
  <source>Field height (m)</source>
  <translation>Hauteur mesurée (m)</translation>
</message>
<message>
  <source>Field of marked clusters</source>
  <translation>Champ des agrégats marqués</translation>
</message>
<message>
  <source>Field plots</source>
  <translation>Placettes de terrain</translation>
</message>
<message>
  <source>Field plots correct mapped trees, so give those too (INPUT).</source>
  <translation>Les placettes corrigent des arbres cartographiés ; donnez-les donc aussi (INPUT).</translation>
</message>
<message>
  <source>Field plots need their stems too; set FIELD_STEMS.</source>
  <translation>Il faut aussi les tiges des placettes ; renseignez FIELD_STEMS.</translation>
</message>
<message>
  <source>Field stems</source>
  <translation>Tiges de terrain</translation>
</message>
<message>
  <source>Field stems in no plot, which are not tallied: {count:,}.</source>
  <translation>Tiges de terrain hors de toute placette, donc non comptées : {count}.</translation>
</message>
<message>
  <source>Field stems per hectare</source>
  <translation>Tiges mesurées à l’hectare</translation>
</message>
<message>
  <source>Field stems too thin for any circle, which are not tallied: {count:,}.</source>
  <translation>Tiges trop fines pour tous les cercles, donc non comptées : {count:,}.</translation>
</message>
<message>
  <source>Field volume, m³/ha</source>
  <translation>Volume mesuré, m³/ha</translation>
</message>
<message>
  <source>Field with each stand's per cent of conifers</source>
  <translation>Champ du pourcentage de résineux de chaque peuplement</translation>
</message>
<message>
  <source>Figures per hectare leave out ground that is known to have no data.</source>
  <translation>Les chiffres à l’hectare excluent le terrain connu pour être sans données.</translation>
</message>
<message>
  <source>Fill pits and small gaps</source>
  <translation>Combler les puits et les petites lacunes</translation>
</message>
<message>
  <source>Find pockets of short or tall trees</source>
  <translation>Trouver les îlots d’arbres bas ou hauts</translation>
</message>
<message>
  <source>Find the doubtful trees</source>
  <translation>Repérer les arbres douteux</translation>
</message>
<message>
  <source>Finding</source>
  <translation>Conclusion</translation>
</message>
<message>
  <source>Finds and counts the trees or fruit in an image. For trees seen from above, the image is enough: you get a point for each crown that Map crowns would outline.
To count fruit or one kind of tree, or to correct a count, give samples. Put a point or a small polygon in the middle of about ten typical crowns, one sample a crown. Add twenty or more on everything else (soil, shadow, grass, roofs) under one or more other class names. If something is counted wrongly, add a sample on it.
From samples, the best method learns the crowns' colour and shape. It parts crowns that touch and joins fruit that a leaf divides. Where trees vary in size, as in a town, it counts the network's crowns that look like the samples. The published method (Gleason 1976) runs Classify pixels, “Group pixels into possible trees” and “Accept or reject possible trees”, and needs samples and crowns that stand apart.
You get a point for each tree with a confidence, the count and density of each zone, and a report.</source>
  <translation>Repère et compte les arbres ou les fruits d’une image. Pour des arbres vus d’en haut, l’image suffit : vous obtenez un point pour chaque houppier que délimiterait « Cartographier les houppiers ».
Pour compter des fruits ou une seule sorte d’arbre, ou pour corriger un comptage, donnez des échantillons. Placez un point ou un petit polygone au centre d’une dizaine de houppiers typiques, à raison d’un échantillon par houppier. Ajoutez-en au moins vingt sur tout le reste (sol, ombre, herbe, toits), sous un ou plusieurs autres noms de classe. Si un objet est compté à tort, ajoutez un échantillon dessus.
D’après les échantillons, la meilleure méthode apprend la couleur et la forme des houppiers. Elle sépare les houppiers jointifs et réunit les fruits qu’une feuille divise. Là où la taille des arbres varie, comme en ville, elle compte les houppiers du réseau de neurones qui ressemblent aux échantillons. La méthode publiée (Gleason 1976) enchaîne « Classer les pixels », « Grouper les pixels en arbres possibles » et « Accepter ou rejeter les arbres possibles », et exige des échantillons et des houppiers isolés.
Vous obtenez un point par arbre avec un indice de confiance, l’effectif et la densité de chaque zone, et un rapport.</translation>
</message>
<message>
  <source>Finds which trees were lost, died, grew or are new between two flights. Give two images, or two rasters of heights. They may differ in pixel size, CRS, density and light, and are aligned first.
The crowns of the earlier flight are measured again in the later one. Give your own crowns or a tree list, or they are mapped. With the tree list of Forest inventory, stands also get the volume lost.
Heights give each tree's growth and its noise. Images tell which trees died; a leafless tree looks dead, so fly in the same season. A tree on nodata or in deep shadow is unsure.
For a third flight, give the output as the earlier trees.</source>
  <translation>Trouve les arbres perdus, morts, qui ont poussé ou qui sont nouveaux entre deux vols. Donnez deux images, ou deux rasters de hauteurs. Ils peuvent différer par la taille des pixels, le SCR, la densité et la lumière, et sont d'abord recalés.
Les houppiers du premier vol sont remesurés dans le second. Donnez vos propres houppiers ou une liste d'arbres ; sinon ils sont cartographiés. Avec la liste d'arbres de l'Inventaire forestier, les peuplements reçoivent aussi le volume perdu.
Les hauteurs donnent la croissance de chaque arbre et son bruit. Les images indiquent les arbres morts ; un arbre sans feuilles paraît mort, volez donc à la même saison. Un arbre sans données ou dans une ombre profonde est incertain.
Pour un troisième vol, donnez la sortie comme arbres du premier vol.</translation>
</message>
<message>
  <source>First difference</source>
  <translation>Différence première</translation>
</message>
<message>
  <source>Fits badly</source>
  <translation>Mal ajustée</translation>
</message>
<message>
  <source>Folder</source>
  <translation>Dossier</translation>
</message>
<message>
  <source>Folder of point clouds</source>
  <translation>Dossier de nuages de points</translation>
</message>
<message>
  <source>For a file that declares no CRS, or a wrong one. Nothing is reprojected.</source>
  <translation>Pour un fichier qui ne déclare aucun SCR, ou un SCR erroné. Rien n’est reprojeté.</translation>
</message>
<message>
  <source>For a height and crown of middling size, conifers come out 2.5 times as heavy.</source>
  <translation>Pour une hauteur et un houppier moyens, les résineux ressortent 2,5 fois plus lourds.</translation>
</message>
<message>
  <source>For each linked pair of ISOLs, the valley pixels on its links.</source>
  <translation>Pour chaque paire d’ISOL liés, les pixels de vallée situés sur ses liens.</translation>
</message>
<message>
  <source>For other images.</source>
  <translation>Pour d’autres images.</translation>
</message>
<message>
  <source>For plots that are given by their centres.</source>
  <translation>Pour les placettes données par leur centre.</translation>
</message>
<message>
  <source>For points, a field such as diameter_m or crown_area is found. Polygons need none.</source>
  <translation>Pour des points, un champ tel que diameter_m ou crown_area est reconnu. Les polygones n’en ont pas besoin.</translation>
</message>
<message>
  <source>For points. With 0, it comes from their field of crown sizes or their spacing.</source>
  <translation>Pour les points. À 0, il vient de leur champ de taille de houppier ou de leur espacement.</translation>
</message>
<message>
  <source>For relascope or prism plots. A field named baf is found by itself.</source>
  <translation>Pour les placettes au relascope ou au prisme. Un champ nommé baf est trouvé automatiquement.</translation>
</message>
<message>
  <source>For tally sheets. If not set, a field with a name such as count.</source>
  <translation>Pour les fiches de comptage. À défaut, un champ nommé par exemple count ou effectif.</translation>
</message>
<message>
  <source>For the best method. More gives broader areas; 0 looks at scattering alone.</source>
  <translation>Pour la meilleure méthode. Une valeur plus forte donne des zones plus étendues ; 0 ne considère que la rétrodiffusion.</translation>
</message>
<message>
  <source>For the best method. More segments keep smaller features.</source>
  <translation>Pour la meilleure méthode. Des segments plus nombreux préservent de plus petits objets.</translation>
</message>
<message>
  <source>For the paper's formula, also choose the unweighted distance under Advanced.</source>
  <translation>Pour la formule de l’article, choisissez aussi la distance non pondérée dans les paramètres avancés.</translation>
</message>
<message>
  <source>For the published method. More is slower, and nearer to exact merging.</source>
  <translation>Pour la méthode publiée. Une valeur plus forte est plus lente, et plus proche de la fusion exacte.</translation>
</message>
<message>
  <source>For the stock table and the distributions.</source>
  <translation>Pour la table de stock et les distributions.</translation>
</message>
<message>
  <source>For trees whose species is not known. For a height and crown of middling size, conifers come out 2.5 times as heavy.</source>
  <translation>Pour les arbres d’essence inconnue. À hauteur et houppier moyens, un résineux ressort 2,5 fois plus lourd.</translation>
</message>
<message>
  <source>Forest inventory</source>
  <translation>Inventaire forestier</translation>
</message>
<message>
  <source>Form factor</source>
  <translation>Coefficient de forme</translation>
</message>
<message>
  <source>Found in the same way. Without one, a stem belongs to the plot that it stands in.</source>
  <translation>Reconnu de la même façon. À défaut, une tige appartient à la placette où elle se trouve.</translation>
</message>
<message>
  <source>Found less mistaken is highest for the stages below. It is the best of many tries on few samples, so a small lead may be luck. To try it, put this in 'Pooled classes and stages', with 'Variables' left at band values:</source>
  <translation>L’écart entre « trouvés » et « confondus » est le plus grand pour les étapes ci-dessous. C’est le meilleur de nombreux essais sur peu d’échantillons : une faible avance peut tenir à la chance. Pour l’essayer, copiez ceci dans « Classes réunies et étapes », en laissant « Variables » sur les valeurs des bandes :</translation>
</message>
<message>
  <source>Found, %</source>
  <translation>Trouvés, %</translation>
</message>
<message>
  <source>From an earlier run. Any plots then check it and adjust the stands.</source>
  <translation>Issu d’un traitement antérieur. Les placettes servent alors à le vérifier et à ajuster les peuplements.</translation>
</message>
<message>
  <source>from the field</source>
  <translation>mesurées sur le terrain</translation>
</message>
<message>
  <source>From tree to tree, growth has a standard deviation of {spread:.2f} m, and noise alone would give {noise:.2f} m. So about {share:.0%} of the variance is noise. Trust a stand's mean, and one tree's dh_m only where it is over twice its dh_sd_m.</source>
  <translation>D'un arbre à l'autre, la croissance a un écart type de {spread:.2f} m, et le bruit seul donnerait {noise:.2f} m. Environ {share:.0%} de la variance est donc du bruit. Fiez-vous à la moyenne d'un peuplement, et au dh_m d'un arbre seulement s'il dépasse le double de son dh_sd_m.</translation>
</message>
<message>
  <source>Further rasters</source>
  <translation>Autres rasters</translation>
</message>
<message>
  <source>Gain</source>
  <translation>Gain</translation>
</message>
<message>
  <source>Gaps</source>
  <translation>Trouées</translation>
</message>
<message>
  <source>Gaps are openings in the canopy of at least {area:g} m².</source>
  <translation>Les trouées sont les ouvertures de la canopée d’au moins {area:g} m².</translation>
</message>
<message>
  <source>Gaps, %</source>
  <translation>Trouées, %</translation>
</message>
<message>
  <source>Girth in centimetres</source>
  <translation>Circonférence en centimètres</translation>
</message>
<message>
  <source>Give either samples or a saved classifier.</source>
  <translation>Fournissez soit des échantillons, soit un classifieur enregistré.</translation>
</message>
<message>
  <source>Give either samples or a saved model, not both.</source>
  <translation>Donnez soit des échantillons, soit un modèle enregistré, pas les deux.</translation>
</message>
<message>
  <source>Give one band of heights, or arrays of one shape by their names.</source>
  <translation>Donnez une bande de hauteurs, ou des tableaux de même forme avec leurs noms.</translation>
</message>
<message>
  <source>Give the class to count (TARGET_CLASS); the classes are: {classes}.</source>
  <translation>Indiquez la classe à compter (TARGET_CLASS) ; les classes sont : {classes}.</translation>
</message>
<message>
  <source>Give the image that shows the crowns. Samples can do with heights alone.</source>
  <translation>Donnez l’image qui montre les houppiers. Avec des échantillons, les hauteurs seules peuvent suffire.</translation>
</message>
<message>
  <source>Give the ISOLs either as polygons (INPUT) or as a raster (LABELS), but not both.</source>
  <translation>Fournissez les ISOL soit en polygones (INPUT), soit en raster (LABELS), mais pas les deux.</translation>
</message>
<message>
  <source>Give trees (INPUT), or for cover and gaps alone, HEIGHTS.</source>
  <translation>Donnez des arbres (INPUT) ou, pour le couvert et les trouées seuls, HEIGHTS.</translation>
</message>
<message>
  <source>Given priors</source>
  <translation>Probabilités a priori imposées</translation>
</message>
<message>
  <source>Gives another number of classes or segments in moments. Choose the classes that Cluster radar image made, or the hierarchy that it or Segment radar image saved. Nothing is merged again, and the radar image itself is not needed.
The results nest: each class of a coarser cut is made of whole classes of a finer one.</source>
  <translation>Donne en un instant un autre nombre de classes ou de segments. Choisissez les classes produites par « Classer une image radar », ou la hiérarchie enregistrée par cet outil ou par « Segmenter une image radar ». Aucune fusion n’est refaite, et l’image radar elle-même est inutile.
Les résultats s’emboîtent : chaque classe d’une coupe grossière est faite de classes entières d’une coupe plus fine.</translation>
</message>
<message>
  <source>Gives each crown or tree point a class, and the chance that it is right.
With no samples, it tells living trees from dead ones, by colour and by infrared if the image has it. A leafless tree looks dead, so use an image from the growing season.
With samples, it learns your own classes, such as species, from every band of the image and from any heights. Samples are points or polygons on the crowns, or a table of field stems; of the stems under a crown, it takes those that are large enough to be that tree. Give twenty or more of each class, spread over the area.
Read the report before you use the classes: it says how often they were right in places left out. Colour alone seldom tells broadleaves apart; more bands do better.
Save the model to classify another flight with the same bands.</source>
  <translation>Attribue à chaque houppier ou point d’arbre une classe, et la probabilité qu’elle soit juste.
Sans échantillons, il distingue les arbres vivants des morts, par la couleur et par l’infrarouge si l’image en a. Un arbre sans feuilles paraît mort : prenez donc une image de la saison de végétation.
Avec des échantillons, il apprend vos propres classes, par exemple les essences, d’après toutes les bandes de l’image et les hauteurs éventuelles. Les échantillons sont des points ou des polygones sur les houppiers, ou une table de tiges ; parmi les tiges sous un houppier, il retient celles qui sont assez grosses pour être cet arbre. Donnez-en vingt ou plus par classe, répartis sur la zone.
Lisez le rapport avant d’utiliser les classes : il indique leur taux de réussite dans des lieux mis de côté. La couleur seule distingue rarement les feuillus ; davantage de bandes font mieux.
Enregistrez le modèle pour classer un autre vol aux mêmes bandes.</translation>
</message>
<message>
  <source>Gives each pixel the class whose samples it most resembles, by discriminant analysis (Gleason 1976). Pass the result to “Group pixels into possible trees”, or use Count trees for all the steps at once.
Draw samples of two or more classes. The report shows how well they can be told apart, and whether other bands, priors or stages would find the class to count better. You can save the classifier, and apply it without samples to other images with the same bands and lighting.</source>
  <translation>Attribue à chaque pixel, par analyse discriminante, la classe dont les échantillons lui ressemblent le plus (Gleason 1976). Passez le résultat à « Grouper les pixels en arbres possibles », ou utilisez « Compter les arbres » pour enchaîner toutes les étapes.
Dessinez des échantillons d’au moins deux classes. Le rapport montre dans quelle mesure elles se distinguent, et si d’autres bandes, probabilités a priori ou étapes trouveraient mieux la classe à compter. Vous pouvez enregistrer le classifieur et l’appliquer sans échantillons à d’autres images de mêmes bandes et de même éclairement.</translation>
</message>
<message>
  <source>Gives each tree its height, and shows where there is data.</source>
  <translation>Donne sa hauteur à chaque arbre, et indique où il y a des données.</translation>
</message>
<message>
  <source>Gives every crown a class from those labelled, or else alive or dead.</source>
  <translation>Attribue à chaque houppier une classe d’après ceux qui sont étiquetés, sinon vivant ou mort.</translation>
</message>
<message>
  <source>Giving a size also selects the grid method.</source>
  <translation>Indiquer une maille sélectionne aussi la méthode de la grille.</translation>
</message>
<message>
  <source>Global</source>
  <translation>Monde</translation>
</message>
<message>
  <source>Greatest (m)</source>
  <translation>Maximum (m)</translation>
</message>
<message>
  <source>Greatest distance between matching points in metres</source>
  <translation>Distance maximale entre points appariés en mètres</translation>
</message>
<message>
  <source>Greatest height, in metres</source>
  <translation>Hauteur maximale, en mètres</translation>
</message>
<message>
  <source>green</source>
  <translation>vert</translation>
</message>
<message>
  <source>Grid north is up.</source>
  <translation>Le nord de la grille est en haut.</translation>
</message>
<message>
  <source>Grid size in metres (0 = estimate)</source>
  <translation>Maille de la grille en mètres (0 = estimer)</translation>
</message>
<message>
  <source>Grid, as published</source>
  <translation>Grille, telle que publiée</translation>
</message>
<message>
  <source>Ground outside these polygons has no data, and is not taken for treeless.</source>
  <translation>Le terrain hors de ces polygones est sans donnée, et n’est pas considéré comme sans arbres.</translation>
</message>
<message>
  <source>Group pixels into possible trees</source>
  <translation>Grouper les pixels en arbres possibles</translation>
</message>
<message>
  <source>Groups the pixels of one class into clusters, each a possible tree. It joins all of them by the shortest network, and cuts the links that are much longer than their neighbours (Zahn 1971, Gleason 1976).
Each cluster gets its size, its diameter along the network, and the mean and the deviation of its links' lengths in metres. Pass the result to “Accept or reject possible trees”.
To see why pixels were joined or parted, ask for the spanning tree: a line for each link, with those that were cut in pink.
The whole raster is held in memory; Count trees has no such limit.</source>
  <translation>Regroupe les pixels d’une classe en agrégats, dont chacun peut être un arbre. Tous sont reliés par le réseau le plus court, puis les liens nettement plus longs que leurs voisins sont coupés (Zahn 1971, Gleason 1976).
Chaque agrégat reçoit sa taille, son diamètre le long du réseau, ainsi que la moyenne et l’écart type de la longueur de ses liens en mètres. Passez le résultat à « Accepter ou rejeter les arbres possibles ».
Pour voir pourquoi des pixels ont été réunis ou séparés, demandez l’arbre couvrant : une ligne par lien, en rose pour ceux qui ont été coupés.
Le raster entier est gardé en mémoire ; « Compter les arbres » n’a pas cette limite.</translation>
</message>
<message>
  <source>Growth</source>
  <translation>Croissance</translation>
</message>
<message>
  <source>Growth of the radius</source>
  <translation>Croissance du rayon</translation>
</message>
<message>
  <source>Guarded</source>
  <translation>Prudente</translation>
</message>
<message>
  <source>half conifers and half broadleaves</source>
  <translation>un mélange à parts égales de résineux et de feuillus</translation>
</message>
<message>
  <source>Half of each</source>
  <translation>Moitié de chaque</translation>
</message>
<message>
  <source>Hardly any forest has {value:,.0f} {unit} per hectare. Check the units and the inputs of these stands: {names}.</source>
  <translation>Presque aucune forêt n’a {value:,.0f} {unit} à l’hectare. Vérifiez les unités et les données de ces peuplements : {names}.</translation>
</message>
<message>
  <source>Hectares</source>
  <translation>Hectares</translation>
</message>
<message>
  <source>Hectares with data</source>
  <translation>Hectares avec données</translation>
</message>
<message>
  <source>Height (m)</source>
  <translation>Hauteur (m)</translation>
</message>
<message>
  <source>Height class (1 = shortest, 0 = all)</source>
  <translation>Classe de hauteur (1 = la plus basse, 0 = toutes)</translation>
</message>
<message>
  <source>Height clusters in {name}</source>
  <translation>Agrégats de hauteur dans {name}</translation>
</message>
<message>
  <source>Height growth, m</source>
  <translation>Croissance en hauteur, m</translation>
</message>
<message>
  <source>Height under which {percentile}% of the area lies, in metres</source>
  <translation>Hauteur sous laquelle se trouve {percentile} % de la surface, en mètres</translation>
</message>
<message>
  <source>heights</source>
  <translation>hauteurs</translation>
</message>
<message>
  <source>Heights above the ground, in metres</source>
  <translation>Des hauteurs au-dessus du sol, en mètres</translation>
</message>
<message>
  <source>Heights above the ground, or a raster with a band for each metric, from any tool.</source>
  <translation>Des hauteurs au-dessus du sol, ou un raster d’une bande par métrique, issu de n’importe quel outil.</translation>
</message>
<message>
  <source>Heights above the ground, or a surface model in which the ground shows.</source>
  <translation>Des hauteurs au-dessus du sol, ou un modèle de surface où le sol apparaît.</translation>
</message>
<message>
  <source>Heights are compared on cells of {size:.3g} m.</source>
  <translation>Les hauteurs sont comparées sur des cellules de {size:.3g} m.</translation>
</message>
<message>
  <source>Heights are taken from the field {field}.</source>
  <translation>Les hauteurs sont tirées du champ {field}.</translation>
</message>
<message>
  <source>Heights between the classes</source>
  <translation>Limites des classes de hauteur</translation>
</message>
<message>
  <source>Heights in {name} are converted at {unit:.4f} m to the unit.</source>
  <translation>Les hauteurs de {name} sont converties à raison de {unit:.4f} m par unité.</translation>
</message>
<message>
  <source>Heights in {name} run from {low:,.0f} to {high:,.0f} m.</source>
  <translation>Les hauteurs de {name} vont de {low:.0f} à {high:.0f} m.</translation>
</message>
<message>
  <source>Heights of the further rasters</source>
  <translation>Hauteurs des autres rasters</translation>
</message>
<message>
  <source>Heights of {heights} rows and columns do not cover an image of {image}.</source>
  <translation>Des hauteurs de {heights} lignes et colonnes ne couvrent pas une image de {image}.</translation>
</message>
<message>
  <source>Heights to go with an image</source>
  <translation>Hauteurs accompagnant une image</translation>
</message>
<message>
  <source>Hierarchy</source>
  <translation>Hiérarchie</translation>
</message>
<message>
  <source>How far to trust the count</source>
  <translation>Fiabilité du comptage</translation>
</message>
<message>
  <source>How likely each class is before a pixel is seen. Equal priors miss the least.</source>
  <translation>La probabilité de chaque classe avant l’examen du pixel. Des probabilités égales donnent le moins d’omissions.</translation>
</message>
<message>
  <source>How many separate pockets you see. Only that many of the largest are kept.</source>
  <translation>Le nombre d’îlots distincts que vous voyez. Seuls les plus grands sont conservés, jusqu’à ce nombre.</translation>
</message>
<message>
  <source>How much the parameter rises at each merge</source>
  <translation>La hausse du paramètre à chaque fusion</translation>
</message>
<message>
  <source>How other strategies do on the same samples. 'Found' is the share of the pixels of '{target}' that were given that class, and 'mistaken' the share of all other pixels that were; both are cross-validated, and 'apparent' is the share found without that. The other classes are pooled, kept apart, or staged so that the one most like it is parted from it last. A d before a band marks its optical density.</source>
  <translation>Résultats d’autres stratégies sur les mêmes échantillons. « Trouvés » est la part des pixels de « {target} » qui ont reçu cette classe, et « confondus » la part de tous les autres pixels qui l’ont reçue ; les deux sont en validation croisée, et « apparent » est la part trouvée sans celle-ci. Les autres classes sont réunies, séparées, ou traitées par étapes de sorte que la plus ressemblante soit écartée en dernier. Un d devant une bande désigne sa densité optique.</translation>
</message>
<message>
  <source>How the tables were read, and what was dropped, converted or doubted:</source>
  <translation>Comment les tables ont été lues, et ce qui a été écarté, converti ou mis en doute :</translation>
</message>
<message>
  <source>How to find the trees</source>
  <translation>Méthode de repérage des arbres</translation>
</message>
<message>
  <source>How to read this</source>
  <translation>Guide de lecture</translation>
</message>
<message>
  <source>How well it predicts</source>
  <translation>Qualité de la prédiction</translation>
</message>
<message>
  <source>If every stem were mapped</source>
  <translation>Si toutes les tiges étaient cartographiées</translation>
</message>
<message>
  <source>If neither this nor a radius is set, a field with a name such as radius.</source>
  <translation>Si ni ce champ ni un rayon ne sont indiqués : un champ nommé par exemple radius.</translation>
</message>
<message>
  <source>If not set, a field with a name such as dbh or diameter.</source>
  <translation>Par défaut : un champ nommé par exemple dbh ou diameter.</translation>
</message>
<message>
  <source>If not set, a field with a name such as height.</source>
  <translation>À défaut, un champ au nom tel que height.</translation>
</message>
<message>
  <source>If not set, a field with a name such as plot or plot_id.</source>
  <translation>Par défaut : un champ nommé par exemple plot ou plot_id.</translation>
</message>
<message>
  <source>If not set, a field with a name such as species or class.</source>
  <translation>À défaut, un champ nommé par exemple species, essence ou class.</translation>
</message>
<message>
  <source>If not set, the field that is named species or class.</source>
  <translation>À défaut, le champ nommé species ou class.</translation>
</message>
<message>
  <source>If not set: a field of text or whole numbers that differs for every stand.</source>
  <translation>À défaut : un champ de texte ou d’entiers qui diffère pour chaque peuplement.</translation>
</message>
<message>
  <source>If not set: every band but transparency.</source>
  <translation>Par défaut : toutes les bandes sauf la transparence.</translation>
</message>
<message>
  <source>If not set: the first field of text that differs for every stand.</source>
  <translation>Par défaut : le premier champ de texte dont la valeur diffère pour chaque peuplement.</translation>
</message>
<message>
  <source>If not set: the green band of a colour image, or else the first.</source>
  <translation>Par défaut : la bande verte d’une image en couleurs, sinon la première.</translation>
</message>
<message>
  <source>If not set: with samples, every band but transparency; without, red, green and blue. Without samples, choose one band, or three in the order red, green, and blue or infrared.</source>
  <translation>Par défaut : avec des échantillons, toutes les bandes sauf la transparence ; sinon, le rouge, le vert et le bleu. Sans échantillons, choisissez une bande, ou trois dans l’ordre rouge, vert, puis bleu ou infrarouge.</translation>
</message>
<message>
  <source>If set, it replaces the significance: merges with more breaks are undone.</source>
  <translation>S’il est indiqué, il remplace le niveau de signification : les fusions ayant plus de ruptures sont annulées.</translation>
</message>
<message>
  <source>If you would rather install it yourself:</source>
  <translation>Si vous préférez l’installer vous-même :</translation>
</message>
<message>
  <source>Image</source>
  <translation>Image</translation>
</message>
<message>
  <source>Image or heights</source>
  <translation>Image ou hauteurs</translation>
</message>
<message>
  <source>Image to counts for each zone</source>
  <translation>De l’image aux effectifs par zone</translation>
</message>
<message>
  <source>Image to crown candidates</source>
  <translation>De l’image aux houppiers candidats</translation>
</message>
<message>
  <source>Image, canopy heights or surface model</source>
  <translation>Image, modèle de hauteur de canopée ou de surface</translation>
</message>
<message>
  <source>Imaged, ha</source>
  <translation>Surface couverte, ha</translation>
</message>
<message>
  <source>In a cluster</source>
  <translation>Dans un agrégat</translation>
</message>
<message>
  <source>In centimetres, a tenth of the stems would be over {thick:.3g}. Check DBH_UNIT.</source>
  <translation>En centimètres, un dixième des tiges dépasseraient {thick:.3g}. Vérifiez DBH_UNIT.</translation>
</message>
<message>
  <source>In the published method, ISOLs further apart are not neighbours, and a large area needs a limit. It changes no merge of the guarded method, but only its connective areas and the published parameters of its hierarchy; 0 is then 8 pixels.</source>
  <translation>Dans la méthode publiée, des ISOL plus éloignés ne sont pas voisins, et une grande zone exige une limite. Ce réglage ne change aucune fusion de la méthode prudente, mais seulement ses aires de connexion et les paramètres publiés de sa hiérarchie ; 0 vaut alors 8 pixels.</translation>
</message>
<message>
  <source>In the stage '{stage}', only band numbers such as 2 or d2 may follow @.</source>
  <translation>Dans l’étape « {stage} », @ ne peut être suivi que de numéros de bande tels que 2 ou d2.</translation>
</message>
<message>
  <source>In the stock table and the distributions, a mapped tree is spread over the DBH that the matched stems show for its like, which keeps the thick stems.</source>
  <translation>Dans la table de stock et les distributions, un arbre cartographié est réparti sur les DHP que les tiges appariées montrent pour ses semblables, ce qui conserve les gros bois.</translation>
</message>
<message>
  <source>In {layer}, any of {fields} could be meant. Choose one with {parameter}.</source>
  <translation>Dans {layer}, plusieurs champs peuvent convenir : {fields}. Choisissez-en un avec {parameter}.</translation>
</message>
<message>
  <source>In {name}, any of {columns} could be the coordinate. Name one pair x and y.</source>
  <translation>Dans {name}, chacune des colonnes {columns} pourrait être la coordonnée. Nommez une paire x et y.</translation>
</message>
<message>
  <source>Inches</source>
  <translation>Pouces</translation>
</message>
<message>
  <source>inches</source>
  <translation>pouces</translation>
</message>
<message>
  <source>Inches are known only by a name such as dbh_in, so choose them here.</source>
  <translation>Les pouces ne se reconnaissent qu’à un nom tel que dbh_in ; choisissez-les donc ici.</translation>
</message>
<message>
  <source>Indo-Malaya, tropical forests</source>
  <translation>Indomalais, forêts tropicales</translation>
</message>
<message>
  <source>Install pyqtgraph</source>
  <translation>Installer pyqtgraph</translation>
</message>
<message>
  <source>Intersection over union: the area that two crowns share over all they cover.</source>
  <translation>Intersection sur union : la surface commune à deux houppiers, divisée par toute celle qu’ils couvrent.</translation>
</message>
<message>
  <source>Inventory</source>
  <translation>Inventaire</translation>
</message>
<message>
  <source>Inventory report</source>
  <translation>Rapport d’inventaire</translation>
</message>
<message>
  <source>Is '{field}' the class field?</source>
  <translation>« {field} » est-il bien le champ des classes ?</translation>
</message>
<message>
  <source>ISOL labels</source>
  <translation>Étiquettes des ISOL</translation>
</message>
<message>
  <source>ISOL polygons</source>
  <translation>Polygones des ISOL</translation>
</message>
<message>
  <source>ISOL {id} (likeness {likeness:.2f}) was left alone, because the group that it would join (likeness {next:.2f}) makes better crowns apart than as one.</source>
  <translation>L’ISOL {id} (ressemblance {likeness:.2f}) est resté seul, car le groupe qu’il rejoindrait (ressemblance {next:.2f}) forme de meilleurs houppiers séparé que réuni.</translation>
</message>
<message>
  <source>ISOL {id} is a crown by itself, because you accepted it as one.</source>
  <translation>L’ISOL {id} forme un houppier à lui seul, car vous l’avez accepté comme tel.</translation>
</message>
<message>
  <source>ISOL {id} is in a crown of {size} ISOLs, because you accepted that group.</source>
  <translation>L’ISOL {id} est dans un houppier de {size} ISOL, car vous avez accepté ce groupe.</translation>
</message>
<message>
  <source>ISOL {id} is in no crown, because neither it nor its group looked enough like one.</source>
  <translation>L’ISOL {id} n’est dans aucun houppier, car ni lui ni son groupe n’y ressemblaient assez.</translation>
</message>
<message>
  <source>ISOL {id} is in no crown, because you rejected it or left too little of one.</source>
  <translation>L’ISOL {id} n’est dans aucun houppier, car vous l’avez rejeté, ou il en reste trop peu pour en former un.</translation>
</message>
<message>
  <source>ISOL {id} is in no crown, because you said that it is not a tree.</source>
  <translation>L’ISOL {id} n’est dans aucun houppier, car vous avez indiqué que ce n’est pas un arbre.</translation>
</message>
<message>
  <source>ISOL {id} is in one part of a group that you rejected.</source>
  <translation>L’ISOL {id} est dans l’une des parties d’un groupe que vous avez rejeté.</translation>
</message>
<message>
  <source>ISOL {id} is in what was left of its group by your verdict on another part.</source>
  <translation>L’ISOL {id} est dans ce qui reste de son groupe après votre décision sur une autre partie.</translation>
</message>
<message>
  <source>ISOL {id} of {isols} is not in {table}. Use the two layers of one run, unedited.</source>
  <translation>L’ISOL {id} de {isols} n’est pas dans {table}. Utilisez les deux couches d’une même exécution, sans les modifier.</translation>
</message>
<message>
  <source>ISOL {id} was left alone, because it has no neighbour that it could join.</source>
  <translation>L’ISOL {id} est resté seul, car il n’a aucun voisin à rejoindre.</translation>
</message>
<message>
  <source>ISOL {id} was left alone, because its first merge would join it to a group that has already been cut.</source>
  <translation>L’ISOL {id} est resté seul, car sa première fusion le joindrait à un groupe déjà coupé.</translation>
</message>
<message>
  <source>ISOL {id} was left alone, because its first merge's count of breaks, {breaks}, is above the threshold of {threshold}.</source>
  <translation>L’ISOL {id} est resté seul, car le nombre de ruptures de sa première fusion, {breaks}, dépasse le seuil de {threshold}.</translation>
</message>
<message>
  <source>ISOL {id} was left alone, because its group has {size} ISOLs and a candidate needs {least}.</source>
  <translation>L’ISOL {id} est resté seul, car son groupe compte {size} ISOL et un candidat en exige {least}.</translation>
</message>
<message>
  <source>ISOL {id} was merged into a group of {size} ISOLs, because none of the group's merges has more breaks than the threshold of {threshold}.</source>
  <translation>L’ISOL {id} a été fusionné dans un groupe de {size} ISOL, car aucune fusion du groupe n’a plus de ruptures que le seuil de {threshold}.</translation>
</message>
<message>
  <source>ISOL {id} was merged into a group of {size} ISOLs, which ends because the next merge would take in a group that has already been cut.</source>
  <translation>L’ISOL {id} a été fusionné dans un groupe de {size} ISOL, qui s’arrête là car la fusion suivante engloberait un groupe déjà coupé.</translation>
</message>
<message>
  <source>ISOL {id} was merged into a group of {size} ISOLs, which ends because the next merge's count of breaks, {breaks}, is above the threshold of {threshold}.</source>
  <translation>L’ISOL {id} a été fusionné dans un groupe de {size} ISOL, qui s’arrête là car le nombre de ruptures de la fusion suivante, {breaks}, dépasse le seuil de {threshold}.</translation>
</message>
<message>
  <source>ISOL {id} was merged, because its group of {size} ISOLs makes a better crown as one (likeness {likeness:.2f}) than apart, and has no other neighbour that it could join.</source>
  <translation>L’ISOL {id} a été fusionné, car son groupe de {size} ISOL forme un meilleur houppier réuni (ressemblance {likeness:.2f}) que séparé, et n’a aucun autre voisin à rejoindre.</translation>
</message>
<message>
  <source>ISOL {id} was merged, because its group of {size} ISOLs makes a better crown as one (likeness {likeness:.2f}) than apart. The next larger group ({next:.2f}) is worth less than its parts together.</source>
  <translation>L’ISOL {id} a été fusionné, car son groupe de {size} ISOL forme un meilleur houppier réuni (ressemblance {likeness:.2f}) que séparé. Le groupe suivant ({next:.2f}) vaut moins que ses parties prises ensemble.</translation>
</message>
<message>
  <source>ISOL {id} went to the crown beside it, because your verdict left it a sliver.</source>
  <translation>L’ISOL {id} a rejoint le houppier voisin, car votre décision n’en laissait qu’un éclat.</translation>
</message>
<message>
  <source>ISOLs</source>
  <translation>ISOL</translation>
</message>
<message>
  <source>ISOLs that are no tree, and left out: {count:,}</source>
  <translation>ISOL écartés, car ce ne sont pas des arbres : {count}</translation>
</message>
<message>
  <source>ISOLs too small to measure on these pixels, and so not merged: {count:,}</source>
  <translation>ISOL trop petits pour être mesurés sur ces pixels, et donc non fusionnés : {count}</translation>
</message>
<message>
  <source>ISOLs with their crowns</source>
  <translation>ISOL et leurs houppiers</translation>
</message>
<message>
  <source>ISOLs {size:,}</source>
  <translation>ISOL : {size}</translation>
</message>
<message>
  <source>ISOLs: {isols:,}. Candidates: {candidates:,}. Crowns: {crowns:,}.</source>
  <translation>ISOL : {isols}. Candidats : {candidates}. Houppiers : {crowns}.</translation>
</message>
<message>
  <source>it cannot be read back</source>
  <translation>il ne peut pas être relu</translation>
</message>
<message>
  <source>It could not be downloaded from {host} ({cause}). This computer may be offline, or need a proxy under Settings ▸ Options ▸ Network.</source>
  <translation>Le téléchargement depuis {host} a échoué ({cause}). Cet ordinateur est peut-être hors ligne, ou a besoin d’un proxy dans Préférences ▸ Options ▸ Réseau.</translation>
</message>
<message>
  <source>It does not begin as one.</source>
  <translation>Il ne commence pas comme un tel fichier.</translation>
</message>
<message>
  <source>it gives text</source>
  <translation>elle donne du texte</translation>
</message>
<message>
  <source>It has points far outside its own bounds.</source>
  <translation>Il contient des points très loin de sa propre emprise.</translation>
</message>
<message>
  <source>It holds fewer points than its header says.</source>
  <translation>Il contient moins de points que n’en annonce son en-tête.</translation>
</message>
<message>
  <source>It is 0 where nothing is 2 m high.</source>
  <translation>Elle vaut 0 là où rien n’atteint 2 m.</translation>
</message>
<message>
  <source>it is a folder</source>
  <translation>c’est un dossier</translation>
</message>
<message>
  <source>It is also longer than this times their mean. Lower values give more clusters.</source>
  <translation>Elle doit aussi dépasser leur moyenne multipliée par ce facteur. Une valeur plus faible donne plus d’agrégats.</translation>
</message>
<message>
  <source>It is left out.</source>
  <translation>Il est ignoré.</translation>
</message>
<message>
  <source>It is made if it does not exist.</source>
  <translation>Il est créé s’il n’existe pas.</translation>
</message>
<message>
  <source>it is nested too deeply</source>
  <translation>son imbrication est trop profonde</translation>
</message>
<message>
  <source>it is not on a disk</source>
  <translation>il n’est pas sur un disque</translation>
</message>
<message>
  <source>it is read-only</source>
  <translation>il est en lecture seule</translation>
</message>
<message>
  <source>it may use dbh, height and class, but has no value for {names}</source>
  <translation>elle peut utiliser dbh, height et class, mais n’a pas de valeur pour {names}</translation>
</message>
<message>
  <source>It was fitted earlier to {count} plots, on which its error was {error:.3g}.</source>
  <translation>Elle a été ajustée auparavant sur {count} placettes, où son erreur était de {error:.3g}.</translation>
</message>
<message>
  <source>ITC,crown,oversegmentation,region merging,segments,hierarchy,Richardson,Leckie</source>
  <translation>ITC,houppier,couronne,sursegmentation,fusion de régions,segments,hiérarchie,Richardson,Leckie</translation>
</message>
<message>
  <source>ITC,individual tree,crown,segmentation,valley following,watershed,Gougeon,CHM</source>
  <translation>ITC,arbre individuel,houppier,couronne,segmentation,suivi de vallées,ligne de partage des eaux,watershed,Gougeon,MHC,MNH,CHM</translation>
</message>
<message>
  <source>ITC,individual tree,delineation,segmentation,treetop,watershed,CHM,DSM,RGB,drone,UAV,neural network,deep learning,tree detection,tree tops,orthophoto,orthomosaic,aerial image</source>
  <translation>ITC,arbre individuel,délimitation,segmentation,apex,cime,couronne,ligne de partage des eaux,watershed,MHC,MNH,MNS,CHM,DSM,RVB,drone,réseau de neurones,apprentissage profond,détection d’arbres,cimes,orthophoto,orthomosaïque,image aérienne</translation>
</message>
<message>
  <source>Its files are read whole, whatever filter the layer has.</source>
  <translation>Ses fichiers sont lus en entier, quel que soit le filtre de la couche.</translation>
</message>
<message>
  <source>Its header is incomplete.</source>
  <translation>Son en-tête est incomplet.</translation>
</message>
<message>
  <source>Its LAS and LAZ files make one raster. If it has none, its subfolders' do.</source>
  <translation>Ses fichiers LAS et LAZ forment un seul raster. S’il n’en a pas, ceux de ses sous-dossiers sont pris.</translation>
</message>
<message>
  <source>Its name or its pixel value. If not set: the class to count that Classify pixels noted, or else its rarest class. In a plain mask, all that is not 0.</source>
  <translation>Son nom ou sa valeur de pixel. Par défaut : la classe à compter notée par « Classer les pixels », sinon la classe la plus rare. Dans un simple masque, tout ce qui diffère de 0.</translation>
</message>
<message>
  <source>Its pixels are as fine as an image's, and colours say little of a stand.</source>
  <translation>Ses pixels sont aussi fins que ceux d’une image, et les couleurs renseignent peu sur un peuplement.</translation>
</message>
<message>
  <source>Join crowns</source>
  <translation>Réunir des houppiers</translation>
</message>
<message>
  <source>Joined {count} crowns that do not touch.</source>
  <translation>{count} houppiers non jointifs réunis.</translation>
</message>
<message>
  <source>Joined {count} crowns.</source>
  <translation>{count} houppiers réunis.</translation>
</message>
<message>
  <source>Joins the pieces (ISOLs) into which a delineation has broken single crowns, as it often does with hardwoods. Give the ISOLs of any tool, touching or not, as polygons or as a raster of ids.
The guarded method merges only on evidence: the crown network sees one crown there, or the group is compact and of about the crown diameter. Give it the raster that the ISOLs came from. Every merge is a candidate, ranked for you to check. If the segments also cover grass or roofs, have those that are not trees left out.
The published method (Richardson and Leckie) merges ISOLs by the valleys between them, and stops where a group's geometry changes abruptly. Groups with enough ISOLs are the candidates, and are merged. It never looks at the image and finds candidates in nearly any stand, so it can spoil a delineation that was already good. For a large area, set its longest link to a few metres, so that it is read in tiles.</source>
  <translation>Réunit les fragments (ISOL) en lesquels une délimitation a morcelé des houppiers, ce qui est fréquent chez les feuillus. Fournissez les ISOL de n’importe quel outil, jointifs ou non, en polygones ou en raster d’identifiants.
La méthode prudente ne fusionne que sur indices : le réseau y voit un seul houppier, ou bien le groupe est compact et voisin du diamètre de houppier. Donnez-lui le raster dont les ISOL sont issus. Chaque fusion est un candidat, classé pour que vous le vérifiiez. Si les segments couvrent aussi de l’herbe ou des toits, faites écarter ceux qui ne sont pas des arbres.
La méthode publiée (Richardson et Leckie) fusionne les ISOL d’après les vallées qui les séparent, et s’arrête là où la géométrie d’un groupe change brusquement. Les groupes comptant assez d’ISOL sont les candidats, et sont fusionnés. Elle ne regarde jamais l’image et trouve des candidats dans presque tout peuplement : elle peut donc gâter une délimitation déjà bonne. Sur une grande zone, limitez son plus long lien à quelques mètres, afin que la lecture se fasse par tuiles.</translation>
</message>
<message>
  <source>Judged clusters</source>
  <translation>Agrégats classés</translation>
</message>
<message>
  <source>Judges each cluster from “Group pixels into possible trees” a tree or not by its size and shape, and counts the trees (Gleason 1976).
It learns from the clusters that your samples cover, and from those that you mark in a field: 1 for a tree, 0 for anything else. With fewer than five of either kind it uses a rule of size and shape instead, and says so.</source>
  <translation>Décide, d’après sa taille et sa forme, si chaque agrégat issu de « Grouper les pixels en arbres possibles » est un arbre, puis compte les arbres (Gleason 1976).
L’apprentissage se fait sur les agrégats que couvrent vos échantillons et sur ceux que vous marquez dans un champ : 1 pour un arbre, 0 pour tout le reste. S’il y en a moins de cinq de l’une des deux sortes, une règle de taille et de forme s’applique, et le journal le signale.</translation>
</message>
<message>
  <source>Keep only the bands that help</source>
  <translation>Ne garder que les bandes utiles</translation>
</message>
<message>
  <source>Keep only their ids</source>
  <translation>Ne garder que leurs identifiants</translation>
</message>
<message>
  <source>Keep the ISOLs that are in a crown</source>
  <translation>Garder les ISOL appartenant à un houppier</translation>
</message>
<message>
  <source>kept</source>
  <translation>conservé</translation>
</message>
<message>
  <source>Label crowns</source>
  <translation>Étiqueter les houppiers</translation>
</message>
<message>
  <source>Larger group (→)</source>
  <translation>Groupe plus grand (→)</translation>
</message>
<message>
  <source>Later flight</source>
  <translation>Second vol</translation>
</message>
<message>
  <source>LAZ is read through PDAL, as the Python library lazrs is missing.</source>
  <translation>Le LAZ est lu par PDAL, car la bibliothèque Python lazrs est absente.</translation>
</message>
<message>
  <source>Learning from {area}…</source>
  <translation>Apprentissage sur {area}…</translation>
</message>
<message>
  <source>Learns from the corrected crowns, keeps them, and maps the rest again.</source>
  <translation>Apprend d’après les houppiers corrigés, les conserve, et cartographie de nouveau le reste.</translation>
</message>
<message>
  <source>Least on the plots</source>
  <translation>Minimum des placettes</translation>
</message>
<message>
  <source>Leave out segments that are not trees</source>
  <translation>Écarter les segments qui ne sont pas des arbres</translation>
</message>
<message>
  <source>Left-click trees, right-click the rest.</source>
  <translation>Clic gauche sur les arbres, clic droit sur le reste.</translation>
</message>
<message>
  <source>Length factor (FT)</source>
  <translation>Facteur de longueur (FT)</translation>
</message>
<message>
  <source>Length of that valley over its width</source>
  <translation>Longueur de cette vallée sur sa largeur</translation>
</message>
<message>
  <source>LiDAR</source>
  <translation>LiDAR</translation>
</message>
<message>
  <source>Likelihood ratio, weighted by size</source>
  <translation>Rapport de vraisemblance, pondéré par la taille</translation>
</message>
<message>
  <source>Likeness</source>
  <translation>Ressemblance</translation>
</message>
<message>
  <source>likeness</source>
  <translation>ressemblance</translation>
</message>
<message>
  <source>Likeness is the chance, from 0 to 1, that a group is one whole crown.</source>
  <translation>La ressemblance est la probabilité, de 0 à 1, qu’un groupe soit un houppier entier.</translation>
</message>
<message>
  <source>Likeness, or the jumps in a published parameter.</source>
  <translation>La ressemblance, ou les sauts d’un paramètre publié.</translation>
</message>
<message>
  <source>Linear</source>
  <translation>Linéaire</translation>
</message>
<message>
  <source>lines</source>
  <translation>des lignes</translation>
</message>
<message>
  <source>Living</source>
  <translation>Vivants</translation>
</message>
<message>
  <source>Living and dead trees are told apart by red, green and blue, or by red and near infrared, and the image has neither. Choose its bands, or give samples.</source>
  <translation>Les arbres vivants et morts se distinguent par le rouge, le vert et le bleu, ou par le rouge et le proche infrarouge, et l’image n’a ni l’un ni l’autre. Choisissez ses bandes, ou donnez des échantillons.</translation>
</message>
<message>
  <source>Living stems by DBH class</source>
  <translation>Tiges vivantes par classe de DHP</translation>
</message>
<message>
  <source>Local maxima are tree tops. The grid takes the highest point of each of its cells.</source>
  <translation>Les maxima locaux sont des apex. La grille retient le point le plus haut de chacune de ses mailles.</translation>
</message>
<message>
  <source>Local maxima, in a window that widens with height</source>
  <translation>Maxima locaux, dans une fenêtre qui s’élargit avec la hauteur</translation>
</message>
<message>
  <source>log odds</source>
  <translation>logit</translation>
</message>
<message>
  <source>Log-likelihood ratio</source>
  <translation>Log du rapport de vraisemblance</translation>
</message>
<message>
  <source>Longest link of the published method in metres (0 = no limit)</source>
  <translation>Plus long lien de la méthode publiée en mètres (0 = sans limite)</translation>
</message>
<message>
  <source>Lost</source>
  <translation>Perdus</translation>
</message>
<message>
  <source>Lower it if trees are missed; raise it if other things are counted.</source>
  <translation>Baissez-la si des arbres sont omis ; augmentez-la si d’autres objets sont comptés.</translation>
</message>
<message>
  <source>Lowest canopy in metres</source>
  <translation>Hauteur minimale de la canopée en mètres</translation>
</message>
<message>
  <source>Lowest tree in metres</source>
  <translation>Hauteur minimale d’un arbre en mètres</translation>
</message>
<message>
  <source>Made</source>
  <translation>Établi le</translation>
</message>
<message>
  <source>Made with Crownwise {version}.</source>
  <translation>Réalisé avec Crownwise {version}.</translation>
</message>
<message>
  <source>Make sample data</source>
  <translation>Créer des données d’exemple</translation>
</message>
<message>
  <source>Makes a canopy height model from a folder of LAS or LAZ tiles, relates the value measured on your field plots to the heights above them, and maps it. Each stand gets a mean, a total and a 95% interval. For the next block, give the saved model in place of the plots.</source>
  <translation>Produit un modèle de hauteur de canopée à partir d’un dossier de dalles LAS ou LAZ, relie la valeur mesurée sur vos placettes aux hauteurs qui les surmontent, et la cartographie. Chaque peuplement reçoit une moyenne, un total et un intervalle à 95 %. Pour le bloc suivant, donnez le modèle enregistré à la place des placettes.</translation>
</message>
<message>
  <source>Makes a canopy height model from a LAS or LAZ file, finds its trees, and outlines the pockets of each stand where they are distinctly shorter or taller than the rest. Even a uniform stand gives outlines, so read the p-value on each cluster: above 0.05, that class shows no clustering in that stand.</source>
  <translation>Calcule un modèle de hauteur de canopée à partir d’un fichier LAS ou LAZ, en repère les arbres et délimite les îlots de chaque peuplement où ils sont nettement plus bas ou plus hauts qu’ailleurs. Même un peuplement homogène donne des contours : lisez donc la valeur p de chaque agrégat. Au-dessus de 0,05, cette classe ne montre pas d’agrégation dans ce peuplement.</translation>
</message>
<message>
  <source>Makes a canopy height model from a point cloud, maps its crowns, and takes the inventory: a tree list, a stand table, canopy gaps and a report. Without field plots, only the trees that can be seen from above are counted; with plots and their stems, each stand also gets its true stems and basal area per hectare, with 95% intervals.</source>
  <translation>Calcule un modèle de hauteur de canopée à partir d’un nuage de points, en cartographie les houppiers et dresse l’inventaire : liste des arbres, tableau des peuplements, trouées et rapport. Sans placettes de terrain, seuls les arbres visibles d’en haut sont comptés ; avec des placettes et leurs tiges, chaque peuplement reçoit aussi son nombre réel de tiges et sa surface terrière à l’hectare, avec des intervalles à 95 %.</translation>
</message>
<message>
  <source>Makes one canopy height model from a LAS or LAZ file, or from all the tiles of a survey: each pixel holds the height in metres of its highest return above the ground. A tile that is damaged is named in the log and left out. So that none spoils the rest, each is compared with its neighbours, and an odd one is named.
The ground is class 2 where the cloud has it. Elsewhere, as in a drone's cloud, it is found among the lowest returns, and the log says where it is only a guess.
Birds, fog and low noise are removed, flagged or not. Buildings, wires and bridges are left out if they are classified.
Pits, where a pulse slipped deep into a crown, and small gaps between pulses are filled. Wide gaps such as lakes stay nodata.
LAZ is read through the PDAL that comes with QGIS, or faster by the Python library lazrs. With neither, the log gives the command that installs lazrs.</source>
  <translation>Calcule un seul modèle de hauteur de canopée à partir d’un fichier LAS ou LAZ, ou de toutes les dalles d’un levé : chaque pixel contient la hauteur au-dessus du sol, en mètres, de son écho le plus haut. Une dalle endommagée est nommée dans le journal et ignorée. Pour qu’aucune ne fausse les autres, chacune est comparée à ses voisines, et celle qui détonne est signalée.
Le sol est la classe 2 là où le nuage en a une. Ailleurs, comme dans un nuage de drone, il est recherché parmi les échos les plus bas, et le journal indique où il n’est que supposé.
Les oiseaux, le brouillard et les points bas aberrants sont retirés, qu’ils soient marqués ou non. Les bâtiments, les câbles et les ponts sont ignorés s’ils sont classés.
Les puits, où une impulsion a pénétré profondément dans un houppier, et les petites lacunes entre impulsions sont comblés. Les grandes lacunes, comme les lacs, restent sans donnée.
Le LAZ est lu par le PDAL fourni avec QGIS, ou plus vite par la bibliothèque Python lazrs. Sans l’un ni l’autre, le journal donne la commande qui installe lazrs.</translation>
</message>
<message>
  <source>Manual (in English)</source>
  <translation>Manuel (en anglais)</translation>
</message>
<message>
  <source>Many full-grown trees have appeared.</source>
  <translation>Beaucoup d'arbres adultes sont apparus.</translation>
</message>
<message>
  <source>Many trees seem to have died. Leafless trees look dead, so check that both images are of the same season.</source>
  <translation>Beaucoup d'arbres semblent morts. Les arbres sans feuilles paraissent morts : vérifiez que les deux images sont de la même saison.</translation>
</message>
<message>
  <source>Map a stand attribute from plots (area-based)</source>
  <translation>Cartographier un attribut d’après des placettes (approche surfacique)</translation>
</message>
<message>
  <source>Map crowns</source>
  <translation>Cartographier les houppiers</translation>
</message>
<message>
  <source>Map crowns…</source>
  <translation>Cartographier les houppiers…</translation>
</message>
<message>
  <source>map units</source>
  <translation>unités de carte</translation>
</message>
<message>
  <source>Mapped basal area, m²/ha</source>
  <translation>Surface terrière cartographiée, m²/ha</translation>
</message>
<message>
  <source>Mapped crowns or trees</source>
  <translation>Houppiers ou arbres cartographiés</translation>
</message>
<message>
  <source>Mapped crowns that hold several trees</source>
  <translation>Houppiers cartographiés contenant plusieurs arbres</translation>
</message>
<message>
  <source>Mapped crowns that hold several trees, matched or not</source>
  <translation>Houppiers cartographiés contenant plusieurs arbres, appariés ou non</translation>
</message>
<message>
  <source>Mapped diameter (m)</source>
  <translation>Diamètre cartographié (m)</translation>
</message>
<message>
  <source>Mapped height (m)</source>
  <translation>Hauteur cartographiée (m)</translation>
</message>
<message>
  <source>Mapped trees</source>
  <translation>Arbres cartographiés</translation>
</message>
<message>
  <source>Mapped trees by stand</source>
  <translation>Arbres cartographiés par peuplement</translation>
</message>
<message>
  <source>Mapped trees outside the area</source>
  <translation>Arbres cartographiés hors de la zone</translation>
</message>
<message>
  <source>Mapped trees per hectare</source>
  <translation>Arbres cartographiés à l’hectare</translation>
</message>
<message>
  <source>Mapped trees' class field</source>
  <translation>Champ de classe des arbres cartographiés</translation>
</message>
<message>
  <source>Mapped trees' height field</source>
  <translation>Champ de hauteur des arbres cartographiés</translation>
</message>
<message>
  <source>Mapped volume, m³/ha</source>
  <translation>Volume cartographié, m³/ha</translation>
</message>
<message>
  <source>Mapping with the taught model…</source>
  <translation>Cartographie avec le modèle appris…</translation>
</message>
<message>
  <source>Matched</source>
  <translation>Apparié</translation>
</message>
<message>
  <source>Matched trees</source>
  <translation>Arbres appariés</translation>
</message>
<message>
  <source>Matrix: {matrix}, {columns:,} × {rows:,} pixels</source>
  <translation>Matrice : {matrix}, {columns} × {rows} pixels</translation>
</message>
<message>
  <source>May be chance</source>
  <translation>Peut-être dû au hasard</translation>
</message>
<message>
  <source>Mean</source>
  <translation>Moyenne</translation>
</message>
<message>
  <source>Mean chance of being right</source>
  <translation>Probabilité moyenne d’être juste</translation>
</message>
<message>
  <source>Mean DBH, cm</source>
  <translation>DHP moyen, cm</translation>
</message>
<message>
  <source>Mean distance (m)</source>
  <translation>Distance moyenne (m)</translation>
</message>
<message>
  <source>Mean edge length</source>
  <translation>Longueur moyenne des liens</translation>
</message>
<message>
  <source>Mean error of diameter (m)</source>
  <translation>Erreur moyenne sur le diamètre (m)</translation>
</message>
<message>
  <source>Mean growth is {dh_mean:.2f} m (95% interval {dh_lo:.2f} to {dh_hi:.2f} m). The noise in one tree's growth has a standard deviation of {dh_noise:.2f} m.</source>
  <translation>La croissance moyenne est de {dh_mean:.2f} m (intervalle à 95 % de {dh_lo:.2f} à {dh_hi:.2f} m). Le bruit sur la croissance d'un arbre a un écart type de {dh_noise:.2f} m.</translation>
</message>
<message>
  <source>Mean growth, m</source>
  <translation>Croissance moyenne, m</translation>
</message>
<message>
  <source>Mean height, in metres</source>
  <translation>Hauteur moyenne, en mètres</translation>
</message>
<message>
  <source>Mean height, m</source>
  <translation>Hauteur moyenne, m</translation>
</message>
<message>
  <source>Mean matrices</source>
  <translation>Matrices moyennes</translation>
</message>
<message>
  <source>Mean of the heights of 2 m or more, in metres</source>
  <translation>Moyenne des hauteurs d’au moins 2 m, en mètres</translation>
</message>
<message>
  <source>Mean over greatest distance from the centre</source>
  <translation>Distance moyenne au centre, divisée par la distance maximale</translation>
</message>
<message>
  <source>Mean overlap (intersection over union)</source>
  <translation>Recouvrement moyen (intersection sur union)</translation>
</message>
<message>
  <source>Meaning</source>
  <translation>Signification</translation>
</message>
<message>
  <source>Measured</source>
  <translation>Mesuré</translation>
</message>
<message>
  <source>Measured as predicted</source>
  <translation>Mesuré égal à prédit</translation>
</message>
<message>
  <source>Measured field</source>
  <translation>Champ mesuré</translation>
</message>
<message>
  <source>Measures</source>
  <translation>Mesures</translation>
</message>
<message>
  <source>Measuring the ISOLs…</source>
  <translation>Mesure des ISOL…</translation>
</message>
<message>
  <source>Median offset (m)</source>
  <translation>Décalage médian (m)</translation>
</message>
<message>
  <source>Merge ISOLs</source>
  <translation>Fusionner les ISOL</translation>
</message>
<message>
  <source>Merge ISOLs…</source>
  <translation>Fusionner les ISOL…</translation>
</message>
<message>
  <source>Merged</source>
  <translation>Fusionnés</translation>
</message>
<message>
  <source>Merged ISOLs of {name}</source>
  <translation>ISOL fusionnés de {name}</translation>
</message>
<message>
  <source>Merged: several trees in one</source>
  <translation>Fusionné : plusieurs arbres en un</translation>
</message>
<message>
  <source>Merges</source>
  <translation>Fusions</translation>
</message>
<message>
  <source>Merges (count)</source>
  <translation>Fusions (nombre)</translation>
</message>
<message>
  <source>Merges with more breaks than this are undone.</source>
  <translation>Les fusions ayant plus de ruptures que ce seuil sont annulées.</translation>
</message>
<message>
  <source>Merging stops where this jumps. A_merge is the valley area of one merge, LW_ratio its length over its width, and A_cumulative that of all a group's merges. N_pix and N_edge are the area and the edge of a group's ISOLs.</source>
  <translation>La fusion s’arrête là où il fait un saut. A_merge est la surface de vallée d’une fusion, LW_ratio sa longueur divisée par sa largeur, et A_cumulative la surface de vallée de toutes les fusions d’un groupe. N_pix et N_edge sont la surface et le pourtour des ISOL d’un groupe.</translation>
</message>
<message>
  <source>Method</source>
  <translation>Méthode</translation>
</message>
<message>
  <source>Metres</source>
  <translation>Mètres</translation>
</message>
<message>
  <source>metres</source>
  <translation>mètres</translation>
</message>
<message>
  <source>Metres that the later flight lies to the east</source>
  <translation>Décalage du second vol vers l'est, en mètres</translation>
</message>
<message>
  <source>Metres that the later flight lies to the north</source>
  <translation>Décalage du second vol vers le nord, en mètres</translation>
</message>
<message>
  <source>Metres, as in 10 20 27.5. If not set, the classes are each stand's quartiles.</source>
  <translation>En mètres, par exemple 10 20 27.5. Par défaut, les classes sont les quartiles de chaque peuplement.</translation>
</message>
<message>
  <source>Metric</source>
  <translation>Métrique</translation>
</message>
<message>
  <source>Metrics</source>
  <translation>Métriques</translation>
</message>
<message>
  <source>Metrics that some plots lack are not used: {names}.</source>
  <translation>Les métriques qui manquent à certaines placettes ne sont pas utilisées : {names}.</translation>
</message>
<message>
  <source>Millimetres</source>
  <translation>Millimètres</translation>
</message>
<message>
  <source>millimetres</source>
  <translation>millimètres</translation>
</message>
<message>
  <source>Minimum confidence</source>
  <translation>Confiance minimale</translation>
</message>
<message>
  <source>Minimum dip in metres</source>
  <translation>Creux minimal en mètres</translation>
</message>
<message>
  <source>Minimum overlap of matching crowns</source>
  <translation>Recouvrement minimal des houppiers appariés</translation>
</message>
<message>
  <source>minimum spanning tree,MST,connected components,blobs,objects,counting,cluster pixels,Gleason</source>
  <translation>arbre couvrant minimal,MST,composantes connexes,taches,objets,comptage,agréger les pixels,Gleason</translation>
</message>
<message>
  <source>Minimum tree height in metres</source>
  <translation>Hauteur minimale d’un arbre en mètres</translation>
</message>
<message>
  <source>Missed reference tree</source>
  <translation>Arbre de référence omis</translation>
</message>
<message>
  <source>Mistaken, %</source>
  <translation>Confondus, %</translation>
</message>
<message>
  <source>mixed shapes</source>
  <translation>des formes de plusieurs types</translation>
</message>
<message>
  <source>Mixture share</source>
  <translation>Proportion du mélange</translation>
</message>
<message>
  <source>Model to begin with</source>
  <translation>Modèle de départ</translation>
</message>
<message>
  <source>Most clusters (0 = no limit)</source>
  <translation>Nombre maximal d’agrégats (0 = sans limite)</translation>
</message>
<message>
  <source>Most crowns look dead in colour, but have as much infrared as their surroundings, so they are called alive. If the whole stand is dead, choose only red, green and blue.</source>
  <translation>La plupart des houppiers paraissent morts en couleur, mais ont autant d’infrarouge que leurs alentours : ils sont donc dits vivants. Si tout le peuplement est mort, ne choisissez que le rouge, le vert et le bleu.</translation>
</message>
<message>
  <source>Most of the crowns lie where the raster has no data.</source>
  <translation>La plupart des houppiers se trouvent là où le raster est sans donnée.</translation>
</message>
<message>
  <source>Most of what grows here is under {height:g} m, and is left out. For young trees, lower the minimum height.</source>
  <translation>L’essentiel de ce qui pousse ici mesure moins de {height:g} m et est laissé de côté. Pour de jeunes arbres, abaissez la hauteur minimale.</translation>
</message>
<message>
  <source>Most on the plots</source>
  <translation>Maximum des placettes</translation>
</message>
<message>
  <source>Most pixels of {name} are not {matrix} matrices. The planes have to be linear power, not decibels, in the order {planes}.</source>
  <translation>La plupart des pixels de {name} ne sont pas des matrices {matrix}. Les plans doivent être en puissance linéaire, non en décibels, et dans l’ordre {planes}.</translation>
</message>
<message>
  <source>Most pixels should get a pulse: 0.5 m needs about 4 pulses per square metre.</source>
  <translation>La plupart des pixels doivent recevoir une impulsion : 0,5 m demande environ 4 impulsions par mètre carré.</translation>
</message>
<message>
  <source>Most trees have shrunk.</source>
  <translation>La plupart des arbres ont rapetissé.</translation>
</message>
<message>
  <source>Much of it lies beyond the mapped trees.</source>
  <translation>Une grande partie s’étend au-delà des arbres cartographiés.</translation>
</message>
<message>
  <source>Much of the crown has fallen, but not its whole top.</source>
  <translation>Une grande partie du houppier est tombée, mais pas toute sa cime.</translation>
</message>
<message>
  <source>m²</source>
  <translation>m²</translation>
</message>
<message>
  <source>m² of basal area</source>
  <translation>m² de surface terrière</translation>
</message>
<message>
  <source>m³</source>
  <translation>m³</translation>
</message>
<message>
  <source>Name a class to count, and strategies are compared for it here.</source>
  <translation>Indiquez une classe à compter pour que des stratégies soient comparées ici.</translation>
</message>
<message>
  <source>Name a column price, and others class and min_dbh if the price depends on them.</source>
  <translation>Nommez une colonne price, et d’autres class et min_dbh si le prix en dépend.</translation>
</message>
<message>
  <source>Name a column species, and others volume, form_factor, or a, b and c.</source>
  <translation>Nommez une colonne species, et d’autres volume, form_factor, ou a, b et c.</translation>
</message>
<message>
  <source>Name two columns x and y, or longitude and latitude.</source>
  <translation>Nommez deux colonnes x et y, ou longitude et latitude.</translation>
</message>
<message>
  <source>Name two columns x and y, or two columns plot and dbh.</source>
  <translation>Nommez deux colonnes x et y, ou deux colonnes plot et dbh.</translation>
</message>
<message>
  <source>Names the stands in the results. If not set, their feature ids do.</source>
  <translation>Nomme les peuplements dans les résultats. Par défaut, leurs identifiants d’entité servent de noms.</translation>
</message>
<message>
  <source>near infrared</source>
  <translation>proche infrarouge</translation>
</message>
<message>
  <source>Nearctic, boreal forests</source>
  <translation>Néarctique, forêts boréales</translation>
</message>
<message>
  <source>Nearctic, temperate coniferous forests</source>
  <translation>Néarctique, forêts tempérées de conifères</translation>
</message>
<message>
  <source>Nearctic, temperate mixed forests</source>
  <translation>Néarctique, forêts mixtes tempérées</translation>
</message>
<message>
  <source>Nearctic, woodlands and savannas</source>
  <translation>Néarctique, forêts claires et savanes</translation>
</message>
<message>
  <source>Needed if there are samples.</source>
  <translation>Nécessaire s’il y a des échantillons.</translation>
</message>
<message>
  <source>Needs samples.</source>
  <translation>Demande des échantillons.</translation>
</message>
<message>
  <source>Neighbourhood depth (δ)</source>
  <translation>Profondeur du voisinage (δ)</translation>
</message>
<message>
  <source>Neighbours kept for each cluster</source>
  <translation>Voisins conservés pour chaque groupe</translation>
</message>
<message>
  <source>Neotropic, tropical forests</source>
  <translation>Néotropical, forêts tropicales</translation>
</message>
<message>
  <source>New</source>
  <translation>Nouveaux</translation>
</message>
<message>
  <source>No adjusted basal area: no field DBH.</source>
  <translation>Pas de surface terrière redressée : aucun DHP mesuré.</translation>
</message>
<message>
  <source>No adjusted volume: no field DBH or heights.</source>
  <translation>Pas de volume ajusté : ni DHP ni hauteurs mesurés.</translation>
</message>
<message>
  <source>No basal area: most trees have no DBH.</source>
  <translation>Pas de surface terrière : la plupart des arbres n’ont pas de DHP.</translation>
</message>
<message>
  <source>No biomass: it needs heights and crown sizes.</source>
  <translation>Pas de biomasse : il faut des hauteurs et des tailles de houppier.</translation>
</message>
<message>
  <source>No biomass: {cause}.</source>
  <translation>Pas de biomasse : {cause}.</translation>
</message>
<message>
  <source>No class</source>
  <translation>Sans classe</translation>
</message>
<message>
  <source>no class</source>
  <translation>sans classe</translation>
</message>
<message>
  <source>No class was named, so the rarest was taken: {name}.</source>
  <translation>Aucune classe n’étant indiquée, la plus rare a été retenue : {name}.</translation>
</message>
<message>
  <source>No clustering</source>
  <translation>Pas d’agrégation</translation>
</message>
<message>
  <source>No clustering (p = {p:.3g}).</source>
  <translation>Pas d’agrégation (p = {p:.3g}).</translation>
</message>
<message>
  <source>No clustering (p = {p:.3g}). Chance alone often makes patches like these, so do not take the outlines for real clusters.</source>
  <translation>Pas d’agrégation (p = {p:.3g}). Le hasard seul produit souvent de telles plages : ne prenez pas ces contours pour de vrais agrégats.</translation>
</message>
<message>
  <source>No cover or gaps: no crowns or canopy heights.</source>
  <translation>Ni couvert ni trouées : pas de houppiers ni de hauteurs de canopée.</translation>
</message>
<message>
  <source>No crown</source>
  <translation>Aucun houppier</translation>
</message>
<message>
  <source>no crown size</source>
  <translation>taille de houppier inconnue</translation>
</message>
<message>
  <source>No CRS: lengths are in map units</source>
  <translation>Sans SCR : les longueurs sont en unités de la carte</translation>
</message>
<message>
  <source>No Dask scheduler answers at {address}. Check that it runs, and that this is its own port and not its dashboard's. ({cause})</source>
  <translation>Aucun ordonnanceur Dask ne répond à l’adresse {address}. Vérifiez qu’il est lancé, et que ce port est bien le sien et non celui de son tableau de bord. ({cause})</translation>
</message>
<message>
  <source>No data.</source>
  <translation>Pas de données.</translation>
</message>
<message>
  <source>No DBH or biomass: {cause}.</source>
  <translation>Ni DHP ni biomasse : {cause}.</translation>
</message>
<message>
  <source>No example is a polygon of a pixel or more on the raster; check the CRS of both.</source>
  <translation>Aucun exemple n’est un polygone d’au moins un pixel sur le raster ; vérifiez leurs SCR.</translation>
</message>
<message>
  <source>No field stem lies in a plot; check the CRS of both.</source>
  <translation>Aucune tige de terrain n’est dans une placette ; vérifiez le SCR des deux couches.</translation>
</message>
<message>
  <source>No ground shows. If these are elevations, subtract the terrain first.</source>
  <translation>Le sol n’apparaît nulle part. S’il s’agit d’altitudes, soustrayez d’abord le terrain.</translation>
</message>
<message>
  <source>No group has enough ISOLs to be a candidate, so none were merged.</source>
  <translation>Aucun groupe n’a assez d’ISOL pour être candidat ; aucun n’a donc été fusionné.</translation>
</message>
<message>
  <source>no height</source>
  <translation>hauteur inconnue</translation>
</message>
<message>
  <source>no height or crown size</source>
  <translation>hauteur et taille de houppier inconnues</translation>
</message>
<message>
  <source>No heights: most trees have none.</source>
  <translation>Pas de hauteurs : la plupart des arbres n’en ont pas.</translation>
</message>
<message>
  <source>No interval: it is unlike any plot.</source>
  <translation>Pas d’intervalle : il ne ressemble à aucune placette.</translation>
</message>
<message>
  <source>No interval: it takes 3 plots here, or plots in 3 stands.</source>
  <translation>Pas d’intervalle : il faut 3 placettes ici, ou des placettes dans 3 peuplements.</translation>
</message>
<message>
  <source>No interval: it takes plots from this area.</source>
  <translation>Pas d’intervalle : il faut des placettes dans cette zone.</translation>
</message>
<message>
  <source>No interval: it takes two plots.</source>
  <translation>Pas d’intervalle : il faut deux placettes.</translation>
</message>
<message>
  <source>No ISOLs were found in {name}.</source>
  <translation>Aucun ISOL n’a été trouvé dans {name}.</translation>
</message>
<message>
  <source>No open ground shows, so the heights are taken to be level.</source>
  <translation>Aucun sol nu n'est visible ; les hauteurs sont donc supposées au même niveau.</translation>
</message>
<message>
  <source>No other strategy does clearly better than this run's.</source>
  <translation>Aucune autre stratégie ne fait nettement mieux que celle de cette exécution.</translation>
</message>
<message>
  <source>No patch that is large enough stands out as denser than the rest.</source>
  <translation>Aucune plage assez grande ne se révèle plus dense que le reste.</translation>
</message>
<message>
  <source>No plot lies on the data of {raster}; check the CRS of both.</source>
  <translation>Aucune placette n’est sur les données de {raster} ; vérifiez le SCR des deux.</translation>
</message>
<message>
  <source>No plot of {layer} has a value of {field}.</source>
  <translation>Aucune placette de {layer} n’a de valeur de {field}.</translation>
</message>
<message>
  <source>No polygon of {layer} lies on {raster}; check the CRS of both.</source>
  <translation>Aucun polygone de {layer} ne se trouve sur {raster} ; vérifiez leurs SCR.</translation>
</message>
<message>
  <source>No raster file lies under {layer}. Add the one that its crowns are on.</source>
  <translation>Aucun fichier raster ne se trouve sous {layer}. Ajoutez celui de ses houppiers.</translation>
</message>
<message>
  <source>No raster has data here. Drag a box round the tree instead.</source>
  <translation>Aucun raster n’a de données ici. Tracez plutôt un rectangle autour de l’arbre.</translation>
</message>
<message>
  <source>No sample lies on a cluster of {layer}; check the CRS of both.</source>
  <translation>Aucun échantillon ne se trouve sur un agrégat de {layer} ; vérifiez le SCR des deux.</translation>
</message>
<message>
  <source>No sample of the classes {classes} lies on the image's data. Check the CRS of the samples and of the image.</source>
  <translation>Aucun échantillon des classes {classes} ne se trouve sur les données de l’image. Vérifiez le SCR des échantillons et celui de l’image.</translation>
</message>
<message>
  <source>No sample with a class lies both in a crown and on the image. Check the class field, and the CRS of the samples.</source>
  <translation>Aucun échantillon doté d’une classe n’est à la fois dans un houppier et sur l’image. Vérifiez le champ de classe et le SCR des échantillons.</translation>
</message>
<message>
  <source>No stand of {stands} lies on the trees of {layer}; check the CRS of both.</source>
  <translation>Aucun peuplement de {stands} ne recouvre les arbres de {layer} ; vérifiez le SCR des deux couches.</translation>
</message>
<message>
  <source>No sure ground is near {share:.1%} of the area, so the terrain and the heights there are a guess. Most of it lies around: {places}.</source>
  <translation>Sur {share:.1%} de la zone, aucun sol sûr n’est proche : le terrain et les hauteurs n’y sont que supposés. L’essentiel se situe autour de : {places}.</translation>
</message>
<message>
  <source>No tree</source>
  <translation>Aucun arbre</translation>
</message>
<message>
  <source>No tree of {layer} lies in {area}; check the CRS of both.</source>
  <translation>Aucun arbre de {layer} ne se trouve dans {area} ; vérifiez leurs SCR.</translation>
</message>
<message>
  <source>No trees are mapped.</source>
  <translation>Aucun arbre n’est cartographié.</translation>
</message>
<message>
  <source>No trees were found in {name}.</source>
  <translation>Aucun arbre n’a été trouvé dans {name}.</translation>
</message>
<message>
  <source>No two ISOLs are linked, so none are merged. Check the longest link.</source>
  <translation>Aucun ISOL n’est lié à un autre ; rien n’est donc fusionné. Vérifiez le plus long lien.</translation>
</message>
<message>
  <source>No two ISOLs are near and small enough to be one crown, so none are merged. Check the crown diameter.</source>
  <translation>Il n’y a pas deux ISOL assez proches et assez petits pour former un houppier ; aucun n’est donc fusionné. Vérifiez le diamètre de houppier.</translation>
</message>
<message>
  <source>No volume: it needs DBH and heights.</source>
  <translation>Pas de volume : il faut des DHP et des hauteurs.</translation>
</message>
<message>
  <source>Nodata parts the image into {found:,} pieces, so there are not {count:,}.</source>
  <translation>Les pixels sans donnée divisent l’image en {found} morceaux ; il ne peut donc pas y en avoir {count}.</translation>
</message>
<message>
  <source>Node {id:.0f} of {name} is repeated or has lost its parent. Clear any filter on the table, or make it again.</source>
  <translation>Le nœud {id:.0f} de {name} est répété ou a perdu son parent. Retirez tout filtre de la table, ou recréez-la.</translation>
</message>
<message>
  <source>Not a tree</source>
  <translation>Pas un arbre</translation>
</message>
<message>
  <source>not a tree</source>
  <translation>pas un arbre</translation>
</message>
<message>
  <source>Not adjusted: no plot has mapped trees.</source>
  <translation>Non redressé : aucune placette n’a d’arbres cartographiés.</translation>
</message>
<message>
  <source>Not reviewed</source>
  <translation>Non révisés</translation>
</message>
<message>
  <source>Not tested</source>
  <translation>Non testé</translation>
</message>
<message>
  <source>Note</source>
  <translation>Remarque</translation>
</message>
<message>
  <source>Nothing</source>
  <translation>Rien</translation>
</message>
<message>
  <source>Nothing in {raster} is 2 m high.</source>
  <translation>Rien dans {raster} n’atteint 2 m.</translation>
</message>
<message>
  <source>Nothing is adjusted, as no usable plot has mapped trees.</source>
  <translation>Rien n’est redressé, car aucune placette utilisable n’a d’arbres cartographiés.</translation>
</message>
<message>
  <source>Nothing stands on the ground in {name}: it looks like a terrain model (DTM), and gives no tree a height. Give a canopy height model or a surface model (DSM) instead.</source>
  <translation>Rien ne se dresse sur le sol dans {name} : cela ressemble à un modèle de terrain (MNT), qui ne donne de hauteur à aucun arbre. Donnez plutôt un modèle de hauteur de canopée ou un modèle de surface (MNS).</translation>
</message>
<message>
  <source>Nothing was changed. With no connection, install the plugin's zip whose name ends in with-pyqtgraph.</source>
  <translation>Rien n’a été modifié. Sans connexion, installez le zip de l’extension dont le nom se termine par with-pyqtgraph.</translation>
</message>
<message>
  <source>Number chosen: {count}</source>
  <translation>Nombre retenu : {count}</translation>
</message>
<message>
  <source>Number of classes</source>
  <translation>Nombre de classes</translation>
</message>
<message>
  <source>Number of classes (0 = choose)</source>
  <translation>Nombre de classes (0 = automatique)</translation>
</message>
<message>
  <source>Number of classes or segments</source>
  <translation>Nombre de classes ou de segments</translation>
</message>
<message>
  <source>Number of classes or segments (0 = choose)</source>
  <translation>Nombre de classes ou de segments (0 = automatique)</translation>
</message>
<message>
  <source>Number of clusters</source>
  <translation>Nombre d’agrégats</translation>
</message>
<message>
  <source>Number of crowns</source>
  <translation>Nombre de houppiers</translation>
</message>
<message>
  <source>Number of ISOLs</source>
  <translation>Nombre d’ISOL</translation>
</message>
<message>
  <source>Number of segments</source>
  <translation>Nombre de segments</translation>
</message>
<message>
  <source>Number of segments (0 = choose)</source>
  <translation>Nombre de segments (0 = automatique)</translation>
</message>
<message>
  <source>Number of smallest cells taken</source>
  <translation>Nombre de plus petites cellules retenues</translation>
</message>
<message>
  <source>Number of trees</source>
  <translation>Nombre d’arbres</translation>
</message>
<message>
  <source>numpy has no optimised BLAS here, so the crown network is many times slower. On Debian or Ubuntu, install the package libopenblas0 and start QGIS again.</source>
  <translation>numpy n’a pas ici de BLAS optimisé ; le réseau de neurones est donc bien plus lent. Sous Debian ou Ubuntu, installez le paquet libopenblas0 et relancez QGIS.</translation>
</message>
<message>
  <source>of the plots' mapped trees</source>
  <translation>des arbres cartographiés des placettes</translation>
</message>
<message>
  <source>Of the same kind as the earlier one, on any grid.</source>
  <translation>De même nature que le premier, sur n'importe quelle grille.</translation>
</message>
<message>
  <source>Of {count} samples, each left out with its neighbours, {accuracy:.0%} were right. Always guessing {name} gives {baseline:.0%}.</source>
  <translation>Sur {count} échantillons, chacun mis de côté avec ses voisins, {accuracy:.0%} étaient justes. Toujours répondre {name} donne {baseline:.0%}.</translation>
</message>
<message>
  <source>Off the data, so not counted per hectare.</source>
  <translation>Hors des données, donc non compté à l’hectare.</translation>
</message>
<message>
  <source>Off the data.</source>
  <translation>Hors des données.</translation>
</message>
<message>
  <source>On other classes</source>
  <translation>Sur d’autres classes</translation>
</message>
<message>
  <source>On the class to count</source>
  <translation>Sur la classe à compter</translation>
</message>
<message>
  <source>On the matched stems, the published curve errs by {published:.1f} cm.</source>
  <translation>Sur les tiges appariées, l’erreur de la courbe publiée est de {published:.1f} cm.</translation>
</message>
<message>
  <source>One band of pixels up to 5 m is taken for heights or for a surface model, and anything else for metrics.</source>
  <translation>Une seule bande aux pixels d’au plus 5 m est prise pour des hauteurs ou un modèle de surface, et tout le reste pour des métriques.</translation>
</message>
<message>
  <source>One feature for each ISOL. Give either these or the labels.</source>
  <translation>Une entité par ISOL. Fournissez soit ces polygones, soit les étiquettes.</translation>
</message>
<message>
  <source>One for each further raster, in the same order. If not set, the first serves all.</source>
  <translation>Une couche par autre raster, dans le même ordre. À défaut, la première sert à tous.</translation>
</message>
<message>
  <source>One ISOL</source>
  <translation>Un seul ISOL</translation>
</message>
<message>
  <source>One plot gives an adjustment, but no interval for it.</source>
  <translation>Une seule placette permet un redressement, mais sans intervalle.</translation>
</message>
<message>
  <source>One saved by an earlier run, to use in place of samples.</source>
  <translation>Un classifieur issu d’une exécution précédente, à utiliser à la place des échantillons.</translation>
</message>
<message>
  <source>One tree</source>
  <translation>Un arbre</translation>
</message>
<message>
  <source>Only pixels that the earlier stages passed on are counted.</source>
  <translation>Seuls les pixels transmis par les étapes précédentes sont comptés.</translation>
</message>
<message>
  <source>Only the best method parts crowns that touch.</source>
  <translation>Seule la meilleure méthode sépare les houppiers jointifs.</translation>
</message>
<message>
  <source>Only the first {count} results are drawn. Select stands to see the others.</source>
  <translation>Seuls les {count} premiers résultats sont dessinés. Sélectionnez des peuplements pour voir les autres.</translation>
</message>
<message>
  <source>Only the sheet {sheet} of {name} is read, and not {others}.</source>
  <translation>Seule la feuille {sheet} de {name} est lue, et non {others}.</translation>
</message>
<message>
  <source>Only the trees that can be seen from above are counted. Stems under the canopy are missing from every figure, and a closed forest can have several times as many. Field plots would correct this.</source>
  <translation>Seuls les arbres visibles d’en haut sont comptés. Les tiges du sous-étage manquent dans tous les chiffres, et une forêt fermée peut en compter plusieurs fois plus. Des placettes de terrain y remédieraient.</translation>
</message>
<message>
  <source>Only {count} of the {total} crowns lie on the raster and in the area. Teaching needs {least}, and does better with a hundred. Check the layers' CRS too.</source>
  <translation>Seuls {count} des {total} houppiers sont sur le raster et dans la zone. L’apprentissage en exige {least}, et réussit mieux avec une centaine. Vérifiez aussi le SCR des couches.</translation>
</message>
<message>
  <source>Open a Copy in the Modeler…</source>
  <translation>Ouvrir une copie dans le modeleur…</translation>
</message>
<message>
  <source>Opens the algorithm with both outputs switched on.</source>
  <translation>Ouvre l’algorithme avec les deux sorties activées.</translation>
</message>
<message>
  <source>Optical densities</source>
  <translation>Densités optiques</translation>
</message>
<message>
  <source>Or a folder of tiles</source>
  <translation>Ou un dossier de dalles</translation>
</message>
<message>
  <source>Or a loaded layer</source>
  <translation>Ou une couche chargée</translation>
</message>
<message>
  <source>other</source>
  <translation>autre</translation>
</message>
<message>
  <source>Other crowns cover this tree. Hold Shift to take the ground from them.</source>
  <translation>D’autres houppiers recouvrent cet arbre. Maintenez Maj pour leur prendre la place.</translation>
</message>
<message>
  <source>Other methods and bands can be chosen in this step.</source>
  <translation>D’autres méthodes et bandes se choisissent dans cette étape.</translation>
</message>
<message>
  <source>Other rasters of the same kind. One model is taught on all of them.</source>
  <translation>D’autres rasters du même type. Un seul modèle est appris sur l’ensemble.</translation>
</message>
<message>
  <source>Others</source>
  <translation>Autres</translation>
</message>
<message>
  <source>Outline dense patches of points</source>
  <translation>Délimiter les amas denses de points</translation>
</message>
<message>
  <source>outlined on the map</source>
  <translation>entouré sur la carte</translation>
</message>
<message>
  <source>Outlines</source>
  <translation>Contours</translation>
</message>
<message>
  <source>Outlines every tree crown in an aerial image, a canopy height model or a surface model, and marks its top. Only the raster is needed: a small trained network finds the crowns, on pixels from 2 cm to 1 m.
If you have both an image and heights, give both. The map is better, and crowns get heights.
If crowns come out split, give a larger crown diameter; if they come out joined, a smaller one. A few example crowns do the same. For a forest that the network misjudges, correct a patch and use Teach crowns.
Each crown has a likeness from 0 to 1. Check the low ones first. To map again without losing your corrections, give them as the crowns to keep.</source>
  <translation>Délimite chaque houppier d’une image aérienne, d’un modèle de hauteur de canopée ou d’un modèle de surface, et en marque l’apex. Seul le raster est nécessaire : un petit réseau de neurones déjà entraîné repère les houppiers, sur des pixels de 2 cm à 1 m.
Si vous avez à la fois une image et des hauteurs, donnez les deux. La carte est meilleure, et les houppiers reçoivent une hauteur.
Si les houppiers sortent morcelés, augmentez le diamètre de houppier ; s’ils sortent fusionnés, diminuez-le. Quelques houppiers d’exemple ont le même effet. Pour une forêt que le réseau interprète mal, corrigez un secteur et utilisez « Apprendre les houppiers ».
Chaque houppier a une ressemblance (likeness) de 0 à 1. Vérifiez d’abord les plus faibles. Pour cartographier de nouveau sans perdre vos corrections, donnez-les comme houppiers à conserver.</translation>
</message>
<message>
  <source>Outlines or boxes.</source>
  <translation>Des contours ou des rectangles.</translation>
</message>
<message>
  <source>Outlines the bright or high patches of one band by following the darker or lower valleys between them (Gougeon 1995). Each patch is an ISOL.
A conifer usually gives one ISOL, and a hardwood several: pass the result to Merge ISOLs. To go from a raster to crowns in one step, use Map crowns.
Settings left empty are chosen from the raster and written to the log.</source>
  <translation>Délimite les taches claires ou hautes d’une bande en suivant les vallées plus sombres ou plus basses qui les séparent (Gougeon 1995). Chaque tache est un ISOL.
Un résineux donne en général un ISOL, un feuillu plusieurs : passez le résultat à « Fusionner les ISOL ». Pour aller du raster aux houppiers en une étape, utilisez « Cartographier les houppiers ».
Les réglages laissés vides sont déduits du raster et inscrits dans le journal.</translation>
</message>
<message>
  <source>Outlines the patches where points stand closer together than elsewhere: stems of one species, dead trees, or presumed trees of one height class (Allard and Fraley 1997).
Each point owns the ground nearest to it, its Voronoi cell. The smallest cells are joined into clusters, for as long as that makes the pattern more likely.
Give the boundary of the surveyed area, or ground that was never surveyed counts as empty.
Even random points give outlines, so read the p-value: above 0.05, the points show no clustering.</source>
  <translation>Délimite les plages où les points sont plus serrés qu’ailleurs : tiges d’une essence, arbres morts ou arbres présumés d’une classe de hauteur (Allard et Fraley 1997).
Chaque point possède le terrain le plus proche de lui, sa cellule de Voronoï. Les plus petites cellules sont réunies en agrégats, tant que cela rend le semis plus vraisemblable.
Indiquez la limite de la zone inventoriée, sans quoi le terrain jamais parcouru compte comme vide.
Même des points aléatoires donnent des contours : lisez donc la valeur p. Au-dessus de 0,05, les points ne montrent pas d’agrégation.</translation>
</message>
<message>
  <source>Outlines the pockets of a stand where the trees are distinctly shorter or taller than the rest, from a canopy height model (Magnussen and Wulder).
It finds the trees, sorts them into height classes, and outlines where the trees of a class stand closer together than elsewhere in their stand. Look at the raster first, and set the most clusters to the number of pockets that you see.
Even a uniform stand gives outlines, so read the p-value, which is on each cluster and in the report: above 0.05, that class shows no clustering in that stand.
The shortest and the tallest class load as filled pockets; tick the others in the legend to see them. Clearings and nodata do not count as a part of the stand.
A stand with too few trees is skipped with a warning.</source>
  <translation>Délimite, d’après un modèle de hauteur de canopée, les îlots d’un peuplement où les arbres sont nettement plus bas ou plus hauts qu’ailleurs (Magnussen et Wulder).
L’outil repère les arbres, les répartit en classes de hauteur et délimite les endroits où ceux d’une classe sont plus serrés que dans le reste de leur peuplement. Regardez d’abord le raster, et réglez le nombre maximal d’agrégats sur le nombre d’îlots que vous voyez.
Même un peuplement homogène donne des contours : lisez donc la valeur p, portée sur chaque agrégat et dans le rapport. Au-dessus de 0,05, cette classe ne montre pas d’agrégation dans ce peuplement.
La classe la plus basse et la plus haute s’affichent en îlots pleins ; cochez les autres dans la légende pour les voir. Les clairières et les pixels sans donnée ne font pas partie du peuplement.
Un peuplement comptant trop peu d’arbres est ignoré, avec un avertissement.</translation>
</message>
<message>
  <source>Outlines, each with its area, mean matrix and scattering.</source>
  <translation>Les contours, chacun avec sa surface, sa matrice moyenne et son type de diffusion.</translation>
</message>
<message>
  <source>Over a quarter of the trees are unsure, so the losses may be greater than counted. The field change_why gives the cause.</source>
  <translation>Plus d'un quart des arbres sont incertains ; les pertes peuvent donc dépasser le décompte. Le champ change_why en donne la cause.</translation>
</message>
<message>
  <source>Over the area, the shift varies by up to {variation:.2f} m.</source>
  <translation>Sur la zone, le décalage varie de {variation:.2f} m au plus.</translation>
</message>
<message>
  <source>Over {low:g} m</source>
  <translation>Plus de {low:g} m</translation>
</message>
<message>
  <source>Overrules the canopy heights. Without those, a field such as height_m is found.</source>
  <translation>L’emporte sur les hauteurs de canopée. Sans celles-ci, un champ tel que height_m est reconnu.</translation>
</message>
<message>
  <source>p-value</source>
  <translation>Valeur p</translation>
</message>
<message>
  <source>Palearctic, boreal forests</source>
  <translation>Paléarctique, forêts boréales</translation>
</message>
<message>
  <source>Palearctic, temperate coniferous forests</source>
  <translation>Paléarctique, forêts tempérées de conifères</translation>
</message>
<message>
  <source>Palearctic, temperate mixed forests</source>
  <translation>Paléarctique, forêts mixtes tempérées</translation>
</message>
<message>
  <source>Palearctic, tropical forests</source>
  <translation>Paléarctique, forêts tropicales</translation>
</message>
<message>
  <source>Palearctic, woodlands and savannas</source>
  <translation>Paléarctique, forêts claires et savanes</translation>
</message>
<message>
  <source>Parameter to watch</source>
  <translation>Paramètre à surveiller</translation>
</message>
<message>
  <source>Pauli image</source>
  <translation>Image de Pauli</translation>
</message>
<message>
  <source>PDAL could not be started from {path}: {cause}</source>
  <translation>PDAL n’a pas pu être lancé depuis {path} : {cause}</translation>
</message>
<message>
  <source>Per cent of the area at least {floor} m high</source>
  <translation>Pourcentage de la surface d’au moins {floor} m de haut</translation>
</message>
<message>
  <source>Per cent of the area from {floor} to {ceiling} m high</source>
  <translation>Pourcentage de la surface entre {floor} et {ceiling} m de haut</translation>
</message>
<message>
  <source>Per merge in the scene (equation 3)</source>
  <translation>Par fusion dans la scène (équation 3)</translation>
</message>
<message>
  <source>Per step of the path (equation 4)</source>
  <translation>Par pas du chemin (équation 4)</translation>
</message>
<message>
  <source>Pick an ISOL on the map</source>
  <translation>Pointer un ISOL sur la carte</translation>
</message>
<message>
  <source>Picture</source>
  <translation>Image</translation>
</message>
<message>
  <source>Pixel classification</source>
  <translation>Classification des pixels</translation>
</message>
<message>
  <source>Pixel classification report</source>
  <translation>Rapport de classification des pixels</translation>
</message>
<message>
  <source>Pixel size for polygons in metres (0 = choose)</source>
  <translation>Taille de pixel pour les polygones en mètres (0 = automatique)</translation>
</message>
<message>
  <source>Pixel size in metres (0 = from the point density)</source>
  <translation>Taille de pixel en mètres (0 = selon la densité de points)</translation>
</message>
<message>
  <source>Pixel size: {size:.4g} m, from the steps in the outlines of {name}</source>
  <translation>Taille de pixel : {size:.4g} m, d’après les marches des contours de {name}</translation>
</message>
<message>
  <source>Pixel size: {size:.4g} m, that of {name}</source>
  <translation>Taille de pixel : {size:.4g} m, celle de {name}</translation>
</message>
<message>
  <source>Pixel size: {size:.4g} m, to suit the size of the ISOLs in {name}</source>
  <translation>Taille de pixel : {size:.4g} m, adaptée à la taille des ISOL de {name}</translation>
</message>
<message>
  <source>Pixels</source>
  <translation>Pixels</translation>
</message>
<message>
  <source>pixels</source>
  <translation>pixels</translation>
</message>
<message>
  <source>Pixels found, %, cross-validated.</source>
  <translation>Pixels trouvés, en %, en validation croisée.</translation>
</message>
<message>
  <source>Pixels of {pixel:.3g} m are too coarse for crowns of {diameter:.3g} m or less. Many will be missed or joined, so the count will be low.</source>
  <translation>Des pixels de {pixel:.3g} m sont trop grossiers pour des houppiers de {diameter:.3g} m ou moins. Beaucoup seront omis ou fusionnés, et le compte sera donc trop bas.</translation>
</message>
<message>
  <source>Plot</source>
  <translation>Placette</translation>
</message>
<message>
  <source>Plot radius in metres (0 = from a field)</source>
  <translation>Rayon des placettes en mètres (0 = d’après un champ)</translation>
</message>
<message>
  <source>Plots</source>
  <translation>Placettes</translation>
</message>
<message>
  <source>Plots along the path of the selected ISOL</source>
  <translation>Graphiques le long du chemin de l’ISOL sélectionné</translation>
</message>
<message>
  <source>Plots left out, as they have mapped trees but no stems: {names}.</source>
  <translation>Placettes écartées, car elles ont des arbres cartographiés mais aucune tige : {names}.</translation>
</message>
<message>
  <source>Plots left out, as they have no {field}: {names}.</source>
  <translation>Placettes écartées, faute de {field} : {names}.</translation>
</message>
<message>
  <source>Plots left out, as they lie off the data: {names}.</source>
  <translation>Placettes écartées, car elles sont hors des données : {names}.</translation>
</message>
<message>
  <source>Plots that fit badly: {plots}. The usual cause is a wrong position, or a felling between the flight and the field work. They are kept; correct or remove them.</source>
  <translation>Placettes mal ajustées : {plots}. La cause habituelle est une position erronée, ou une coupe entre le vol et le relevé. Elles sont conservées ; corrigez-les ou retirez-les.</translation>
</message>
<message>
  <source>Plots that lie off the data of {raster}, or partly, are left out: {plots}.</source>
  <translation>Les placettes situées, même en partie, hors des données de {raster} sont écartées : {plots}.</translation>
</message>
<message>
  <source>Plots whose {field} is negative are left out: {plots}.</source>
  <translation>Les placettes dont {field} est négatif sont écartées : {plots}.</translation>
</message>
<message>
  <source>Plots with no stems, which count as empty: {names}.</source>
  <translation>Placettes sans tiges, comptées comme vides : {names}.</translation>
</message>
<message>
  <source>Plots with no value of {field} are left out: {plots}.</source>
  <translation>Les placettes sans valeur de {field} sont écartées : {plots}.</translation>
</message>
<message>
  <source>Plots with several radii, of which only the widest is used: {names}. If they are concentric, describe their circles.</source>
  <translation>Placettes à plusieurs rayons, dont seul le plus grand est utilisé : {names}. Si elles sont concentriques, décrivez leurs cercles.</translation>
</message>
<message>
  <source>Plots with up to {area:,.0f} m² of basal area per hectare: {names}. Check their DBH and their size.</source>
  <translation>Placettes ayant jusqu’à {area:,.0f} m² de surface terrière à l’hectare : {names}. Vérifiez leurs DHP et leur taille.</translation>
</message>
<message>
  <source>Plots' name field</source>
  <translation>Champ du nom des placettes</translation>
</message>
<message>
  <source>Plots' radius field</source>
  <translation>Champ du rayon des placettes</translation>
</message>
<message>
  <source>Pockets of short or tall trees, from a LAS or LAZ file</source>
  <translation>Les îlots d’arbres bas ou hauts, à partir d’un fichier LAS ou LAZ</translation>
</message>
<message>
  <source>Point cloud</source>
  <translation>Nuage de points</translation>
</message>
<message>
  <source>Point cloud to height clusters</source>
  <translation>Du nuage de points aux agrégats de hauteur</translation>
</message>
<message>
  <source>Point cloud to inventory</source>
  <translation>Du nuage de points à l’inventaire</translation>
</message>
<message>
  <source>Point clouds to an attribute map</source>
  <translation>Des nuages de points à la carte d’un attribut</translation>
</message>
<message>
  <source>Point clusters in {name}</source>
  <translation>Agrégats de points dans {name}</translation>
</message>
<message>
  <source>Points</source>
  <translation>Points</translation>
</message>
<message>
  <source>points</source>
  <translation>des points</translation>
</message>
<message>
  <source>Points in one place count once.</source>
  <translation>Les points confondus ne comptent qu’une fois.</translation>
</message>
<message>
  <source>Points match within {distance:g} m, one to one.</source>
  <translation>Les points sont appariés un à un, jusqu’à {distance:g} m.</translation>
</message>
<message>
  <source>Points on top of another count only once: {count}.</source>
  <translation>Points confondus avec un autre, comptés une seule fois : {count}.</translation>
</message>
<message>
  <source>Points or polygons in the middle of a few crowns, and on everything else.</source>
  <translation>Des points ou des polygones au centre de quelques houppiers, et sur tout le reste.</translation>
</message>
<message>
  <source>Points or polygons in the middle of a few crowns, and on everything else. If not set, a trained network finds the trees.</source>
  <translation>Des points ou des polygones au centre de quelques houppiers, et sur tout le reste. Par défaut, un réseau de neurones déjà entraîné repère les arbres.</translation>
</message>
<message>
  <source>Points outside the boundary were left out: {count}.</source>
  <translation>Points écartés, car hors de la limite : {count}.</translation>
</message>
<message>
  <source>Points with no crown size are given a crown {width:.1f} m wide.</source>
  <translation>Les points sans taille de houppier reçoivent un houppier de {width:.1f} m de large.</translation>
</message>
<message>
  <source>Points, a CSV file or a workbook: a row for each stem, with x and y or its plot.</source>
  <translation>Des points, un fichier CSV ou un classeur : une ligne par tige, avec x et y ou sa placette.</translation>
</message>
<message>
  <source>Points, polygons, or a table of stems with x, y and their DBH or height.</source>
  <translation>Des points, des polygones, ou une table de tiges avec x, y et leur DHP ou leur hauteur.</translation>
</message>
<message>
  <source>Polarimetric matrix</source>
  <translation>Matrice polarimétrique</translation>
</message>
<message>
  <source>Polarimetric radar</source>
  <translation>Radar polarimétrique</translation>
</message>
<message>
  <source>PolSAR,SAR,dendrogram,classes,segments,level</source>
  <translation>PolSAR,SAR,RSO,dendrogramme,classes,segments,niveau</translation>
</message>
<message>
  <source>PolSAR,SAR,Wishart,segmentation,region merging,coherency,covariance,T3,C3</source>
  <translation>PolSAR,SAR,RSO,Wishart,segmentation,fusion de régions,cohérence,covariance,T3,C3</translation>
</message>
<message>
  <source>PolSAR,SAR,Wishart,unsupervised classification,coherency,covariance,T3,C3</source>
  <translation>PolSAR,SAR,RSO,Wishart,classification non supervisée,cohérence,covariance,T3,C3</translation>
</message>
<message>
  <source>Polygons</source>
  <translation>Polygones</translation>
</message>
<message>
  <source>polygons</source>
  <translation>des polygones</translation>
</message>
<message>
  <source>Polygons or points on each class.</source>
  <translation>Des polygones ou des points sur chaque classe.</translation>
</message>
<message>
  <source>Polygons or points, from Crownwise or from any other tool.</source>
  <translation>Des polygones ou des points, issus de Crownwise ou de tout autre outil.</translation>
</message>
<message>
  <source>Polygons outside which nothing is mapped.</source>
  <translation>Les polygones hors desquels rien n’est cartographié.</translation>
</message>
<message>
  <source>Polygons, centres with a radius, or a table with x and y.</source>
  <translation>Des polygones, des centres avec un rayon, ou une table avec x et y.</translation>
</message>
<message>
  <source>Polygons, or centres with a radius, in which every stem was tallied.</source>
  <translation>Des polygones, ou des centres avec un rayon, où toutes les tiges ont été relevées.</translation>
</message>
<message>
  <source>Polygons, points, or a table such as a CSV file with columns x and y.</source>
  <translation>Des polygones, des points, ou une table telle qu’un fichier CSV avec des colonnes x et y.</translation>
</message>
<message>
  <source>Polygons, points, or a table with x and y, from Crownwise or any other tool.</source>
  <translation>Des polygones, des points ou une table avec x et y, issus de Crownwise ou de tout autre outil.</translation>
</message>
<message>
  <source>Pooled</source>
  <translation>Réunies</translation>
</message>
<message>
  <source>Pooled classes and stages</source>
  <translation>Classes réunies et étapes</translation>
</message>
<message>
  <source>Precision</source>
  <translation>Précision</translation>
</message>
<message>
  <source>Precision {precision:.3f}, recall {recall:.3f}, F1 {f1:.3f}.</source>
  <translation>Précision {precision:.3f}, rappel {recall:.3f}, F1 {f1:.3f}.</translation>
</message>
<message>
  <source>Predicted</source>
  <translation>Prédit</translation>
</message>
<message>
  <source>Presumed trees</source>
  <translation>Arbres présumés</translation>
</message>
<message>
  <source>Prices</source>
  <translation>Prix</translation>
</message>
<message>
  <source>Priors</source>
  <translation>Probabilités a priori</translation>
</message>
<message>
  <source>proportional</source>
  <translation>proportionnelles</translation>
</message>
<message>
  <source>Proportional priors</source>
  <translation>Probabilités a priori proportionnelles</translation>
</message>
<message>
  <source>Proportional to the samples' pixels</source>
  <translation>Proportionnelles aux pixels des échantillons</translation>
</message>
<message>
  <source>Published method: {setting}</source>
  <translation>Méthode publiée : {setting}</translation>
</message>
<message>
  <source>Published: single pixels</source>
  <translation>Publiée : pixel par pixel</translation>
</message>
<message>
  <source>Pull between adjoining areas</source>
  <translation>Attraction entre zones contiguës</translation>
</message>
<message>
  <source>Pulses per square metre: {density:.1f}. Pixel size: {size:g} m.</source>
  <translation>Impulsions par mètre carré : {density:.1f}. Taille de pixel : {size:g} m.</translation>
</message>
<message>
  <source>Puts a point on each tree of a canopy height model, with its height and its height class. Class 1 is the shortest; by default the classes are each stand's quartiles.
Local maxima are the tree tops that can be seen from above. Tops with no real dip in the canopy between them are one crown. Raise the dip if broad crowns still get several points; lower it and the window if close trees share one.
The grid of Magnussen and Wulder takes the highest point in each cell. It samples the canopy evenly, and its points are not a count of stems.
Trees under the canopy are not found by either method. For stems per hectare, correct the count with field plots in Forest inventory.</source>
  <translation>Place un point sur chaque arbre d’un modèle de hauteur de canopée, avec sa hauteur et sa classe de hauteur. La classe 1 est la plus basse ; par défaut, les classes sont les quartiles de chaque peuplement.
Les maxima locaux sont les apex visibles d’en haut. Des apex qu’aucun vrai creux de la canopée ne sépare forment un seul houppier. Augmentez le creux si de larges houppiers reçoivent encore plusieurs points ; diminuez-le, ainsi que la fenêtre, si des arbres proches s’en partagent un.
La grille de Magnussen et Wulder retient le point le plus haut de chaque maille. Elle échantillonne la canopée régulièrement, et ses points ne sont pas un nombre de tiges.
Aucune des deux méthodes ne trouve les arbres du sous-étage. Pour obtenir des tiges à l’hectare, redressez le compte avec des placettes dans « Inventaire forestier ».</translation>
</message>
<message>
  <source>px</source>
  <translation>px</translation>
</message>
<message>
  <source>pyqtgraph was not installed</source>
  <translation>pyqtgraph n’a pas été installé</translation>
</message>
<message>
  <source>Quadratic</source>
  <translation>Quadratique</translation>
</message>
<message>
  <source>Quadratic gives each class its own spread. Linear needs fewer samples.</source>
  <translation>La quadratique donne à chaque classe sa propre dispersion. La linéaire demande moins d’échantillons.</translation>
</message>
<message>
  <source>Quadratic mean DBH, cm</source>
  <translation>DHP quadratique moyen, cm</translation>
</message>
<message>
  <source>Radius of point samples in metres</source>
  <translation>Rayon des échantillons ponctuels en mètres</translation>
</message>
<message>
  <source>Random patterns behind the p-value. It can reach 0.05 with 19, and 0.01 with 99.</source>
  <translation>Les semis aléatoires sur lesquels repose la valeur p. Elle peut descendre à 0,05 avec 19, et à 0,01 avec 99.</translation>
</message>
<message>
  <source>Rank</source>
  <translation>Rang</translation>
</message>
<message>
  <source>Rank the candidates by</source>
  <translation>Classer les candidats selon</translation>
</message>
<message>
  <source>Ranking the candidates…</source>
  <translation>Classement des candidats…</translation>
</message>
<message>
  <source>Rasters with no tree at all, of what is taken for trees: crops, scrub or water.</source>
  <translation>Des rasters sans aucun arbre, de ce qui est pris pour des arbres : cultures, broussailles ou eau.</translation>
</message>
<message>
  <source>Rate of change</source>
  <translation>Taux de variation</translation>
</message>
<message>
  <source>Ratio</source>
  <translation>Ratio</translation>
</message>
<message>
  <source>ratio</source>
  <translation>rapport</translation>
</message>
<message>
  <source>Reading the hierarchy…</source>
  <translation>Lecture de la hiérarchie…</translation>
</message>
<message>
  <source>Reading {name}…</source>
  <translation>Lecture de {name}…</translation>
</message>
<message>
  <source>Ready-made models</source>
  <translation>Modèles prêts à l’emploi</translation>
</message>
<message>
  <source>Recall</source>
  <translation>Rappel</translation>
</message>
<message>
  <source>red</source>
  <translation>rouge</translation>
</message>
<message>
  <source>red edge</source>
  <translation>bord du rouge (red edge)</translation>
</message>
<message>
  <source>Reference crowns, boxes or stems</source>
  <translation>Houppiers, rectangles ou tiges de référence</translation>
</message>
<message>
  <source>Reference diameter (m)</source>
  <translation>Diamètre de référence (m)</translation>
</message>
<message>
  <source>Reference trees</source>
  <translation>Arbres de référence</translation>
</message>
<message>
  <source>Reference trees in several pieces</source>
  <translation>Arbres de référence en plusieurs fragments</translation>
</message>
<message>
  <source>Reference trees in several pieces, matched or not</source>
  <translation>Arbres de référence en plusieurs morceaux, appariés ou non</translation>
</message>
<message>
  <source>Reference trees outside the area</source>
  <translation>Arbres de référence hors de la zone</translation>
</message>
<message>
  <source>Region of the DBH equation</source>
  <translation>Région de l’équation de DHP</translation>
</message>
<message>
  <source>Regression</source>
  <translation>Régression</translation>
</message>
<message>
  <source>regression</source>
  <translation>régression</translation>
</message>
<message>
  <source>Reject</source>
  <translation>Rejeter</translation>
</message>
<message>
  <source>Rejected</source>
  <translation>Rejeté</translation>
</message>
<message>
  <source>Relascope's basal area factor in m²/ha (0 = from a field)</source>
  <translation>Facteur de surface terrière du relascope en m²/ha (0 = d’après un champ)</translation>
</message>
<message>
  <source>Relates a value measured on field plots, such as volume, biomass or basal area per hectare, to the canopy heights above them, and predicts it for every cell. No tree is outlined, so it works in closed hardwoods and on coarse data.
It takes at least 5 plots, and does well from about 20 that run from the lowest forest to the tallest. It chooses a small equation by itself. The report gives its error on plots that were left out, and names the plots that fit badly.
Each stand gets a mean, a total and a 95% interval. The map's second band is 1 where the canopy is beyond the plots' range, and the prediction is a guess.
Save the model to use it on the next block. With no plots and no model, you get the raster of metrics.</source>
  <translation>Relie une valeur mesurée sur des placettes, comme le volume, la biomasse ou la surface terrière à l’hectare, aux hauteurs de canopée qui les surmontent, et la prédit pour chaque cellule. Aucun arbre n’est délimité : la méthode convient aux feuillus fermés et aux données grossières.
Il faut au moins 5 placettes, et une vingtaine, de la forêt la plus basse à la plus haute, donne de bons résultats. Une petite équation est choisie automatiquement. Le rapport donne son erreur sur des placettes écartées, et nomme les placettes mal ajustées.
Chaque peuplement reçoit une moyenne, un total et un intervalle à 95 %. La seconde bande de la carte vaut 1 là où la canopée sort de la gamme des placettes, et où la prédiction est une extrapolation.
Enregistrez le modèle pour l’appliquer au bloc suivant. Sans placettes ni modèle, vous obtenez le raster des métriques.</translation>
</message>
<message>
  <source>Remove a sample</source>
  <translation>Retirer un échantillon</translation>
</message>
<message>
  <source>Remove birds and fog</source>
  <translation>Retirer les oiseaux et le brouillard</translation>
</message>
<message>
  <source>Report</source>
  <translation>Rapport</translation>
</message>
<message>
  <source>Report of change</source>
  <translation>Rapport des changements</translation>
</message>
<message>
  <source>Review</source>
  <translation>Révision</translation>
</message>
<message>
  <source>Reviewed</source>
  <translation>Révisés</translation>
</message>
<message>
  <source>Reviewed crowns</source>
  <translation>Houppiers révisés</translation>
</message>
<message>
  <source>right by always guessing the commonest class</source>
  <translation>justes en répondant toujours la classe la plus fréquente</translation>
</message>
<message>
  <source>right when left out</source>
  <translation>justes une fois mis de côté</translation>
</message>
<message>
  <source>RMSE</source>
  <translation>RMSE</translation>
</message>
<message>
  <source>RMSE, % of the mean</source>
  <translation>RMSE, % de la moyenne</translation>
</message>
<message>
  <source>Root mean square error of diameter (m)</source>
  <translation>Racine de l’erreur quadratique moyenne sur le diamètre (m)</translation>
</message>
<message>
  <source>Root mean square of the heights, in metres</source>
  <translation>Moyenne quadratique des hauteurs, en mètres</translation>
</message>
<message>
  <source>Row {line} of {name}</source>
  <translation>Ligne {line} de {name}</translation>
</message>
<message>
  <source>Row {line} of {name} has '{value}' for {what}. Make it a plain number.</source>
  <translation>La ligne {line} de {name} a « {value} » pour {what}. Remplacez cette valeur par un simple nombre.</translation>
</message>
<message>
  <source>Row {line} of {name} has more cells than the header. If numbers have decimal commas, save the file with semicolons between its columns.</source>
  <translation>La ligne {line} de {name} a plus de cellules que l’en-tête. Si les nombres ont une virgule décimale, enregistrez le fichier avec des points-virgules entre les colonnes.</translation>
</message>
<message>
  <source>Rows are the true classes, and columns are the classes given. An apparent table tests the rule on what it learnt from, which flatters it. In a cross-validated one, each sample is classified by a rule that did not see it; a class with a single sample cannot be tested in that way.</source>
  <translation>Les lignes sont les classes réelles, les colonnes les classes attribuées. Une matrice apparente teste la règle sur ses propres données d’apprentissage, ce qui la flatte. En validation croisée, chaque échantillon est classé par une règle qui ne l’a pas vu ; une classe n’ayant qu’un échantillon ne peut pas être testée ainsi.</translation>
</message>
<message>
  <source>Rows not shown: {count:,}.</source>
  <translation>Lignes non affichées : {count}.</translation>
</message>
<message>
  <source>Run this in a terminal, then restart QGIS: {command}</source>
  <translation>Exécutez ceci dans un terminal, puis redémarrez QGIS : {command}</translation>
</message>
<message>
  <source>Run this in the OSGeo4W Shell, then restart QGIS: {command}</source>
  <translation>Exécutez ceci dans OSGeo4W Shell, puis redémarrez QGIS : {command}</translation>
</message>
<message>
  <source>Sample</source>
  <translation>Échantillon</translation>
</message>
<message>
  <source>Sample estate: canopy heights</source>
  <translation>Massif d’exemple : hauteurs de canopée</translation>
</message>
<message>
  <source>Sample estate: stands</source>
  <translation>Massif d’exemple : peuplements</translation>
</message>
<message>
  <source>Sample farmland: radar image</source>
  <translation>Cultures d’exemple : image radar</translation>
</message>
<message>
  <source>Sample orchard: image</source>
  <translation>Verger d’exemple : image</translation>
</message>
<message>
  <source>Sample orchard: samples</source>
  <translation>Verger d’exemple : échantillons</translation>
</message>
<message>
  <source>Sample orchard: zones</source>
  <translation>Verger d’exemple : zones</translation>
</message>
<message>
  <source>Sample pockets: canopy heights</source>
  <translation>Îlots d’exemple : hauteurs de canopée</translation>
</message>
<message>
  <source>Sample pockets: stands</source>
  <translation>Îlots d’exemple : peuplements</translation>
</message>
<message>
  <source>Sample pockets: truth</source>
  <translation>Îlots d’exemple : vérité terrain</translation>
</message>
<message>
  <source>Sample species: crowns</source>
  <translation>Essences d’exemple : houppiers</translation>
</message>
<message>
  <source>Sample species: image</source>
  <translation>Essences d’exemple : image</translation>
</message>
<message>
  <source>Sample stand: canopy heights</source>
  <translation>Peuplement d’exemple : hauteurs de canopée</translation>
</message>
<message>
  <source>Sample stand: examples</source>
  <translation>Peuplement d’exemple : houppiers d’exemple</translation>
</message>
<message>
  <source>Sample stand: image</source>
  <translation>Peuplement d’exemple : image</translation>
</message>
<message>
  <source>Sample stand: true crowns</source>
  <translation>Peuplement d’exemple : houppiers réels</translation>
</message>
<message>
  <source>Samples</source>
  <translation>Échantillons</translation>
</message>
<message>
  <source>samples</source>
  <translation>échantillons</translation>
</message>
<message>
  <source>Samples and accuracy</source>
  <translation>Exemples et évaluation</translation>
</message>
<message>
  <source>Samples of {image}</source>
  <translation>Échantillons de {image}</translation>
</message>
<message>
  <source>Samples that give one crown different classes are left out: {ids}.</source>
  <translation>Les échantillons qui donnent des classes différentes à un même houppier sont écartés : {ids}.</translation>
</message>
<message>
  <source>Samples that lie in no crown are left out: {ids}.</source>
  <translation>Les échantillons qui ne sont dans aucun houppier sont écartés : {ids}.</translation>
</message>
<message>
  <source>Samples: {counts}.</source>
  <translation>Échantillons : {counts}.</translation>
</message>
<message>
  <source>Samples: {trees} of trees and {others} of anything else.</source>
  <translation>Échantillons : {trees} sur des arbres et {others} sur le reste.</translation>
</message>
<message>
  <source>Save crowns…</source>
  <translation>Enregistrer les houppiers…</translation>
</message>
<message>
  <source>Save the reviewed crowns</source>
  <translation>Enregistrer les houppiers révisés</translation>
</message>
<message>
  <source>Saved classifier</source>
  <translation>Classifieur enregistré</translation>
</message>
<message>
  <source>Saved model</source>
  <translation>Modèle enregistré</translation>
</message>
<message>
  <source>Score</source>
  <translation>Score</translation>
</message>
<message>
  <source>Scores mapped crowns or counted trees against trees that you trust: drawn crowns, boxes, or field stems. Trees are matched one to one.
Precision is the share of the mapped trees that match, recall is the share of the reference trees that were found, and F1 balances the two; 1 is perfect.
The output marks each mapped tree as matched, split (a piece of one tree), merged (several trees in one) or extra, and adds the reference trees that were missed.
If the reference covers only part of the map, give that part as the area, or every tree outside it will count as extra.</source>
  <translation>Compare des houppiers cartographiés ou des arbres comptés à des arbres auxquels vous vous fiez : houppiers dessinés, rectangles ou tiges relevées sur le terrain. Les arbres sont appariés un à un.
La précision est la part des arbres cartographiés qui sont appariés, le rappel la part des arbres de référence retrouvés, et F1 fait la synthèse des deux ; 1 est la note parfaite.
La sortie marque chaque arbre cartographié comme apparié, morcelé (fragment d’un arbre), fusionné (plusieurs arbres en un) ou en trop, et y ajoute les arbres de référence omis.
Si la référence ne couvre qu’une partie de la carte, indiquez cette zone, sans quoi tout arbre situé en dehors comptera comme étant en trop.</translation>
</message>
<message>
  <source>Second quarter</source>
  <translation>Deuxième quart</translation>
</message>
<message>
  <source>See why a crown was merged or split</source>
  <translation>Voir pourquoi un houppier a été fusionné ou divisé</translation>
</message>
<message>
  <source>Seed</source>
  <translation>Graine aléatoire</translation>
</message>
<message>
  <source>Segment polygons</source>
  <translation>Polygones des segments</translation>
</message>
<message>
  <source>Segment radar image</source>
  <translation>Segmenter une image radar</translation>
</message>
<message>
  <source>Segments</source>
  <translation>Segments</translation>
</message>
<message>
  <source>Segments to start from (0 = choose)</source>
  <translation>Segments de départ (0 = automatique)</translation>
</message>
<message>
  <source>Segments: {count:,}</source>
  <translation>Segments : {count}</translation>
</message>
<message>
  <source>Select an ISOL first.</source>
  <translation>Sélectionnez d’abord un ISOL.</translation>
</message>
<message>
  <source>Select or pick a crown on the map, or click one in the list.</source>
  <translation>Sélectionnez ou pointez un houppier sur la carte, ou cliquez sur l’un de ceux de la liste.</translation>
</message>
<message>
  <source>Set either BAF or CIRCLES, and not both.</source>
  <translation>Renseignez BAF ou CIRCLES, mais pas les deux.</translation>
</message>
<message>
  <source>Set this if the log shows that one band was taken for the wrong thing.</source>
  <translation>À régler si le journal montre qu’une bande unique a été mal interprétée.</translation>
</message>
<message>
  <source>Set this if the log shows that the wrong bands were taken: one band, or three in the order red, green, and blue or infrared.</source>
  <translation>À régler si le journal montre que de mauvaises bandes ont été prises : une bande, ou trois dans l’ordre rouge, vert, puis bleu ou infrarouge.</translation>
</message>
<message>
  <source>Several</source>
  <translation>Plusieurs</translation>
</message>
<message>
  <source>Several Dask workers died on one tile, most likely for lack of memory. Use a smaller tile size, or give the workers more.</source>
  <translation>Plusieurs workers Dask se sont arrêtés sur une même tuile, sans doute faute de mémoire. Réduisez la taille des tuiles ou donnez-leur plus de mémoire.</translation>
</message>
<message>
  <source>Shade threshold</source>
  <translation>Seuil d’ombre</translation>
</message>
<message>
  <source>Shade threshold: {value:.5g}</source>
  <translation>Seuil d’ombre : {value:.5g}</translation>
</message>
<message>
  <source>Share (%)</source>
  <translation>Part (%)</translation>
</message>
<message>
  <source>Share of the samples right when left out</source>
  <translation>Part des échantillons justes une fois mis de côté</translation>
</message>
<message>
  <source>Share that was right</source>
  <translation>Part des cas justes</translation>
</message>
<message>
  <source>Shorten the longest link, or work on one part of the area at a time.</source>
  <translation>Raccourcissez le plus long lien, ou traitez la zone par parties.</translation>
</message>
<message>
  <source>Shortest quarter</source>
  <translation>Quart le plus bas</translation>
</message>
<message>
  <source>Show the groups on the map</source>
  <translation>Afficher les groupes sur la carte</translation>
</message>
<message>
  <source>Show the hierarchy in place of the plots</source>
  <translation>Afficher la hiérarchie à la place des graphiques</translation>
</message>
<message>
  <source>Show the image of the crowns on the map. It has to be a file.</source>
  <translation>Affichez l’image des houppiers sur la carte. Ce doit être un fichier.</translation>
</message>
<message>
  <source>Show the image to count on the map. It has to be a file.</source>
  <translation>Affichez sur la carte l’image à compter. Elle doit être un fichier.</translation>
</message>
<message>
  <source>Significance in percent</source>
  <translation>Niveau de signification en pourcentage</translation>
</message>
<message>
  <source>Significance of the automatic choice, in percent</source>
  <translation>Niveau de signification du choix automatique, en pourcentage</translation>
</message>
<message>
  <source>Simulations (0 = no test)</source>
  <translation>Simulations (0 = pas de test)</translation>
</message>
<message>
  <source>Size</source>
  <translation>Taille</translation>
</message>
<message>
  <source>Size in pixels, log₁₀</source>
  <translation>Taille en pixels, log₁₀</translation>
</message>
<message>
  <source>Smaller clusters are dropped from the result. A hectare is 10,000.</source>
  <translation>Les agrégats plus petits sont retirés du résultat. Un hectare en fait 10 000.</translation>
</message>
<message>
  <source>Smaller group (←)</source>
  <translation>Groupe plus petit (←)</translation>
</message>
<message>
  <source>Smaller groups are left unmerged.</source>
  <translation>Les groupes plus petits ne sont pas fusionnés.</translation>
</message>
<message>
  <source>Smaller groups are not listed.</source>
  <translation>Les groupes plus petits ne sont pas listés.</translation>
</message>
<message>
  <source>Smaller openings in the canopy are not listed.</source>
  <translation>Les ouvertures plus petites de la canopée ne sont pas listées.</translation>
</message>
<message>
  <source>Smallest cluster in square metres</source>
  <translation>Plus petit agrégat en mètres carrés</translation>
</message>
<message>
  <source>Smallest gap in square metres</source>
  <translation>Plus petite trouée en mètres carrés</translation>
</message>
<message>
  <source>Smallest p-value of any stand and class</source>
  <translation>Plus petite valeur p, tous peuplements et classes confondus</translation>
</message>
<message>
  <source>Smoothing in metres</source>
  <translation>Lissage en mètres</translation>
</message>
<message>
  <source>Smoothing: {value:.3g} m</source>
  <translation>Lissage : {value:.3g} m</translation>
</message>
<message>
  <source>Smooths outlines and plugs holes. More rings also join pockets that are close.</source>
  <translation>Lisse les contours et bouche les trous. Des anneaux plus nombreux réunissent aussi les îlots proches.</translation>
</message>
<message>
  <source>Some ISOLs have parts that lie far apart. Give each part an id of its own.</source>
  <translation>Certains ISOL ont des parties très éloignées les unes des autres. Donnez à chaque partie son propre identifiant.</translation>
</message>
<message>
  <source>Some trees of {layer} share an id, and keep it.</source>
  <translation>Des arbres de {layer} ont le même identifiant, et le conservent.</translation>
</message>
<message>
  <source>Sorts a polarimetric radar image into classes that scatter alike, with no training areas. Classes are numbered from dark to bright, and named by their entropy, alpha and main scattering: surface for water and bare ground, volume for forest, double bounce for buildings and flooded forest. They load in their mean Pauli colour, shifted where two would look alike. Start with 0 or with 16 or more, as water alone can take many classes.
The default method makes small segments first, so it needs no speckle filter. The published method (Beaulieu 2019) clusters single pixels wherever they lie: it is slower, and keeps the speckle unless the image is filtered. For the paper's formula, also choose the unweighted distance under Advanced.
To try another number without a new run, pass the classes to Cut radar hierarchy.</source>
  <translation>Répartit une image radar polarimétrique en classes de rétrodiffusion semblable, sans zones d’apprentissage. Les classes sont numérotées de la plus sombre à la plus claire, et nommées d’après leur entropie, leur angle alpha et leur diffusion dominante : surface pour l’eau et le sol nu, volume pour la forêt, double rebond pour le bâti et la forêt inondée. Elles s’affichent dans leur couleur de Pauli moyenne, décalée lorsque deux se ressembleraient. Commencez par 0, ou par 16 ou plus, car l’eau seule peut occuper beaucoup de classes.
La méthode par défaut forme d’abord de petits segments, et se passe donc de filtre de chatoiement. La méthode publiée (Beaulieu 2019) regroupe les pixels un à un, où qu’ils soient : elle est plus lente, et conserve le chatoiement si l’image n’est pas filtrée. Pour la formule de l’article, choisissez aussi la distance non pondérée dans les paramètres avancés.
Pour essayer un autre nombre sans tout relancer, passez les classes à « Couper une hiérarchie radar ».</translation>
</message>
<message>
  <source>Sources</source>
  <translation>Sources</translation>
</message>
<message>
  <source>Sources and methods</source>
  <translation>Sources et méthodes</translation>
</message>
<message>
  <source>Spanning tree</source>
  <translation>Arbre couvrant</translation>
</message>
<message>
  <source>Species, or alive and dead. If not set, a field named class or species.</source>
  <translation>L’essence, ou alive et dead. À défaut, un champ nommé class ou species.</translation>
</message>
<message>
  <source>species,dead trees,snags,mortality,health,multispectral,hyperspectral,classes</source>
  <translation>essences,espèces,arbres morts,chandelles,mortalité,santé,multispectral,hyperspectral,classes</translation>
</message>
<message>
  <source>Spikes of up to {height:.0f} m in the canopy heights are passed over (trees {ids}).</source>
  <translation>Des pics atteignant {height:.0f} m dans les hauteurs de canopée sont ignorés (arbres {ids}).</translation>
</message>
<message>
  <source>Split a crown</source>
  <translation>Diviser un houppier</translation>
</message>
<message>
  <source>Split along the line, with no raster.</source>
  <translation>Divisé le long de la ligne, sans raster.</translation>
</message>
<message>
  <source>Split the area into smaller stands.</source>
  <translation>Divisez la zone en peuplements plus petits.</translation>
</message>
<message>
  <source>Split, guided by {raster}.</source>
  <translation>Divisé d’après {raster}.</translation>
</message>
<message>
  <source>Split: a piece of one tree</source>
  <translation>Morcelé : fragment d’un arbre</translation>
</message>
<message>
  <source>Stage {number}</source>
  <translation>Étape {number}</translation>
</message>
<message>
  <source>Staged</source>
  <translation>Par étapes</translation>
</message>
<message>
  <source>Stand</source>
  <translation>Peuplement</translation>
</message>
<message>
  <source>Stand name field</source>
  <translation>Champ du nom de peuplement</translation>
</message>
<message>
  <source>Stand table</source>
  <translation>Tableau des peuplements</translation>
</message>
<message>
  <source>Stand {name}</source>
  <translation>Peuplement {name}</translation>
</message>
<message>
  <source>Standard deviation of the heights, in metres</source>
  <translation>Écart type des hauteurs, en mètres</translation>
</message>
<message>
  <source>Standard deviations (ST)</source>
  <translation>Écarts types (ST)</translation>
</message>
<message>
  <source>Standing</source>
  <translation>Sur pied</translation>
</message>
<message>
  <source>Standing trees</source>
  <translation>Arbres sur pied</translation>
</message>
<message>
  <source>Stands</source>
  <translation>Peuplements</translation>
</message>
<message>
  <source>Stands of {layer} overlap. A tree in several stands counts in each.</source>
  <translation>Des peuplements de {layer} se chevauchent. Un arbre situé dans plusieurs compte dans chacun.</translation>
</message>
<message>
  <source>Stands overlap on {area:,.2f} ha, which the whole area's figures count once.</source>
  <translation>Les peuplements se recouvrent sur {area:,.2f} ha, que les chiffres d’ensemble ne comptent qu’une fois.</translation>
</message>
<message>
  <source>Stands overlap, and a tree counts in each that holds it. Extra counts: {count:,}.</source>
  <translation>Des peuplements se recouvrent, et un arbre compte dans chacun de ceux qui le contiennent. Comptes en plus : {count}.</translation>
</message>
<message>
  <source>Stands that lie mostly beyond the plots' range, and need plots: {stands}.</source>
  <translation>Peuplements situés surtout hors de la gamme des placettes, et où il en faut : {stands}.</translation>
</message>
<message>
  <source>Stands that lie off the data, and have no figures: {names}.</source>
  <translation>Peuplements situés hors des données, donc sans chiffres : {names}.</translation>
</message>
<message>
  <source>Stands that lie off the raster: {names}.</source>
  <translation>Peuplements situés hors du raster : {names}.</translation>
</message>
<message>
  <source>Stands that reach well beyond the mapped trees: {names}. That ground counts as treeless; if it was not mapped, give the area that was.</source>
  <translation>Peuplements qui dépassent nettement les arbres cartographiés : {names}. Ce terrain compte comme sans arbres ; s’il n’a pas été cartographié, donnez la zone qui l’a été.</translation>
</message>
<message>
  <source>Stands with data for only a part, to which their totals refer: {stands}.</source>
  <translation>Peuplements couverts seulement en partie par les données, à laquelle se rapportent leurs totaux : {stands}.</translation>
</message>
<message>
  <source>Stands with no data: {stands}.</source>
  <translation>Peuplements sans données : {stands}.</translation>
</message>
<message>
  <source>Stands with no interval, as the plots cannot show how far they are off: {count:,}. Three plots in a stand give it one.</source>
  <translation>Peuplements sans intervalle, car les placettes ne peuvent en montrer l’écart : {count:,}. Trois placettes dans un peuplement lui en donnent un.</translation>
</message>
<message>
  <source>Stands with no interval, for the reason in their note: {stands}.</source>
  <translation>Peuplements sans intervalle, pour la raison donnée dans leur remarque : {stands}.</translation>
</message>
<message>
  <source>Stands with no page: {count:,}. Select them and run again to get theirs.</source>
  <translation>Peuplements sans page : {count:,}. Sélectionnez-les et relancez pour obtenir la leur.</translation>
</message>
<message>
  <source>Stems</source>
  <translation>Tiges</translation>
</message>
<message>
  <source>stems</source>
  <translation>tiges</translation>
</message>
<message>
  <source>Stems /ha</source>
  <translation>Tiges /ha</translation>
</message>
<message>
  <source>Stems belong to the plot whose {key} is their {field}.</source>
  <translation>Une tige appartient à la placette dont le champ {key} est égal à son champ {field}.</translation>
</message>
<message>
  <source>Stems from {dbh:g} cm are tallied within {radius:g} m.</source>
  <translation>Les tiges à partir de {dbh:g} cm sont comptées dans un rayon de {radius:g} m.</translation>
</message>
<message>
  <source>Stems per hectare</source>
  <translation>Tiges à l’hectare</translation>
</message>
<message>
  <source>Stems that match a mapped tree: {count:,}. Mean error {bias:+.1f} {unit}, root mean square error {error:.1f} {unit}.</source>
  <translation>Tiges appariées à un arbre cartographié : {count}. Erreur moyenne de {bias:+.1f} {unit}, racine de l’erreur quadratique moyenne de {error:.1f} {unit}.</translation>
</message>
<message>
  <source>Stems' count field</source>
  <translation>Champ d’effectif des tiges</translation>
</message>
<message>
  <source>Stems' DBH field</source>
  <translation>Champ du DHP (diamètre à 1,30 m) des tiges</translation>
</message>
<message>
  <source>Stems' height field</source>
  <translation>Champ de hauteur des tiges</translation>
</message>
<message>
  <source>Stems' plot field</source>
  <translation>Champ de la placette des tiges</translation>
</message>
<message>
  <source>Stems' species field</source>
  <translation>Champ d’essence des tiges</translation>
</message>
<message>
  <source>Stems' status field</source>
  <translation>Champ d’état des tiges</translation>
</message>
<message>
  <source>Stems, basal area, volume and value by stand, class and DBH class.</source>
  <translation>Tiges, surface terrière, volume et valeur par peuplement, classe et classe de DHP.</translation>
</message>
<message>
  <source>Step along the path (merges)</source>
  <translation>Pas le long du chemin (fusions)</translation>
</message>
<message>
  <source>Step {step}</source>
  <translation>Pas {step}</translation>
</message>
<message>
  <source>Steps of the published methods</source>
  <translation>Étapes des méthodes publiées</translation>
</message>
<message>
  <source>Stock table</source>
  <translation>Table de stock</translation>
</message>
<message>
  <source>stored cut</source>
  <translation>coupe enregistrée</translation>
</message>
<message>
  <source>Strategies compared</source>
  <translation>Stratégies comparées</translation>
</message>
<message>
  <source>Stringy clusters lie high.</source>
  <translation>Les agrégats filiformes se situent en haut.</translation>
</message>
<message>
  <source>Such as grass, roofs and scraps of crowns. It needs the image or heights.</source>
  <translation>Comme l’herbe, les toits et les bribes de houppiers. Il faut l’image ou les hauteurs.</translation>
</message>
<message>
  <source>Sum</source>
  <translation>Somme</translation>
</message>
<message>
  <source>supervised classification,discriminant analysis,objects,shape,counting,classify clusters,Gleason</source>
  <translation>classification supervisée,analyse discriminante,objets,forme,comptage,classer les agrégats,Gleason</translation>
</message>
<message>
  <source>supervised classification,discriminant analysis,training,spectral,land cover</source>
  <translation>classification supervisée,analyse discriminante,apprentissage,spectral,occupation du sol</translation>
</message>
<message>
  <source>Surface elevations, in metres</source>
  <translation>Des altitudes de surface, en mètres</translation>
</message>
<message>
  <source>surface {percent:.0f}%</source>
  <translation>surface {percent:.0f} %</translation>
</message>
<message>
  <source>t of biomass</source>
  <translation>t de biomasse</translation>
</message>
<message>
  <source>Take samples</source>
  <translation>Prendre des échantillons</translation>
</message>
<message>
  <source>Take samples first: left-click about ten trees, and right-click about fifteen places that are anything else.</source>
  <translation>Prenez d’abord des échantillons : un clic gauche sur une dizaine d’arbres, et un clic droit sur une quinzaine d’endroits qui sont tout autre chose.</translation>
</message>
<message>
  <source>Take the terrain off a surface model</source>
  <translation>Soustraire le terrain d’un modèle de surface</translation>
</message>
<message>
  <source>Take the verdict back (C)</source>
  <translation>Revenir sur la décision (C)</translation>
</message>
<message>
  <source>Tallest quarter</source>
  <translation>Quart le plus haut</translation>
</message>
<message>
  <source>Taught crowns: {name}</source>
  <translation>Houppiers après apprentissage : {name}</translation>
</message>
<message>
  <source>Taught model</source>
  <translation>Modèle appris</translation>
</message>
<message>
  <source>Taught on {area}. Of {count} crowns, {kept} are yours, unchanged.</source>
  <translation>Apprentissage sur {area}. Sur {count} houppiers, {kept} sont les vôtres, inchangés.</translation>
</message>
<message>
  <source>Taught tops: {name}</source>
  <translation>Apex après apprentissage : {name}</translation>
</message>
<message>
  <source>Teach and map again</source>
  <translation>Apprendre et recartographier</translation>
</message>
<message>
  <source>Teach crowns</source>
  <translation>Apprendre les houppiers</translation>
</message>
<message>
  <source>Teaching did not clearly help, so the file holds the model that it began with. Correct more crowns, and check that none in the area is missing.</source>
  <translation>L’apprentissage n’a pas nettement aidé ; le fichier contient donc le modèle de départ. Corrigez davantage de houppiers, et vérifiez qu’il n’en manque aucun dans la zone.</translation>
</message>
<message>
  <source>Tell from its values</source>
  <translation>Déduire de ses valeurs</translation>
</message>
<message>
  <source>Telling {groups} apart by bands {bands}.</source>
  <translation>Séparation de {groups} d’après les bandes {bands}.</translation>
</message>
<message>
  <source>Tells dead stems from living ones. If not set, a field such as status or dead.</source>
  <translation>Distingue les tiges mortes des vivantes. À défaut, un champ tel que status, état ou dead.</translation>
</message>
<message>
  <source>Terrain</source>
  <translation>Modèle de terrain</translation>
</message>
<message>
  <source>That region has no equation for conifers, so they take the other.</source>
  <translation>Cette région n’a pas d’équation pour les résineux, qui prennent donc l’autre.</translation>
</message>
<message>
  <source>The algorithm {name} is not loaded.</source>
  <translation>L’algorithme {name} n’est pas chargé.</translation>
</message>
<message>
  <source>The algorithms in the Processing toolbox work without it.</source>
  <translation>Les algorithmes de la boîte à outils de traitements fonctionnent sans cette bibliothèque.</translation>
</message>
<message>
  <source>the area in view</source>
  <translation>la zone affichée</translation>
</message>
<message>
  <source>The area is the convex hull of the trees.</source>
  <translation>La zone est l’enveloppe convexe des arbres.</translation>
</message>
<message>
  <source>the area of the {count} selected crowns</source>
  <translation>la zone des {count} houppiers sélectionnés</translation>
</message>
<message>
  <source>the area round the {count} corrected crowns</source>
  <translation>la zone autour des {count} houppiers corrigés</translation>
</message>
<message>
  <source>the area that was checked before</source>
  <translation>la zone déjà vérifiée</translation>
</message>
<message>
  <source>The bands of {name} are taken as ready-made metrics: {bands}.</source>
  <translation>Les bandes de {name} sont prises pour des métriques déjà calculées : {bands}.</translation>
</message>
<message>
  <source>The bands of {name} have no names; they are taken as {first} and so on.</source>
  <translation>Les bandes de {name} n’ont pas de nom ; elles sont lues comme {first} et ainsi de suite.</translation>
</message>
<message>
  <source>The bands to learn from; if not set, all. For living and dead trees: red, green, blue and any near infrared, in that order.</source>
  <translation>Les bandes sur lesquelles apprendre ; à défaut, toutes. Pour les arbres vivants et morts : rouge, vert, bleu et éventuellement proche infrarouge, dans cet ordre.</translation>
</message>
<message>
  <source>The bands {bands} do not describe this image of {count} bands.</source>
  <translation>Les bandes {bands} ne décrivent pas cette image de {count} bandes.</translation>
</message>
<message>
  <source>The box is far too large for one tree. Zoom in.</source>
  <translation>Le rectangle est bien trop grand pour un seul arbre. Zoomez.</translation>
</message>
<message>
  <source>The break-point dock needs the ISOLs and the hierarchy.</source>
  <translation>Le panneau des points de rupture a besoin des ISOL et de la hiérarchie.</translation>
</message>
<message>
  <source>The button downloads version {version} ({size:.0f} MB) from {host}, checks it, and puts it in your QGIS profile, at {folder}.</source>
  <translation>Le bouton télécharge la version {version} ({size:.0f} Mo) depuis {host}, la vérifie et la place dans votre profil QGIS, sous {folder}.</translation>
</message>
<message>
  <source>The canopy model would be {columns:,} by {rows:,} pixels, and the limit is {most:,.0f} in all. Use larger pixels, or remove far stray points.</source>
  <translation>Le modèle de hauteur de canopée ferait {columns} pixels sur {rows}, et la limite est de {most:.0f} au total. Agrandissez les pixels, ou supprimez les points aberrants éloignés.</translation>
</message>
<message>
  <source>The canopy reaches {high:.0f} m, as few forests do. If the heights are in feet, set their unit.</source>
  <translation>La canopée atteint {high:.0f} m, ce qui est rare. Si les hauteurs sont en pieds, indiquez leur unité.</translation>
</message>
<message>
  <source>The chance that a group is one whole crown</source>
  <translation>Probabilité qu’un groupe soit un seul houppier entier</translation>
</message>
<message>
  <source>The class '{name}' does not vary in every band; a little was added.</source>
  <translation>La classe « {name} » ne varie pas dans toutes les bandes ; un peu de variance a été ajouté.</translation>
</message>
<message>
  <source>The class '{name}' has too few pixels ({n}) for a covariance of its own.</source>
  <translation>La classe « {name} » a trop peu de pixels ({n}) pour avoir sa propre covariance.</translation>
</message>
<message>
  <source>The class '{name}' needs a prior above 0, as in: {name} = 0.3; …</source>
  <translation>La classe « {name} » doit avoir une probabilité a priori supérieure à 0, par exemple : {name} = 0.3; …</translation>
</message>
<message>
  <source>The class '{target}' in {image}.</source>
  <translation>La classe « {target} » dans {image}.</translation>
</message>
<message>
  <source>The class names in {name} are damaged. Classify the image again.</source>
  <translation>Les noms de classe de {name} sont endommagés. Classez de nouveau l’image.</translation>
</message>
<message>
  <source>The class that a click gives a crown. Type a new one, or choose.</source>
  <translation>La classe qu’un clic donne à un houppier. Saisissez-en une nouvelle, ou choisissez.</translation>
</message>
<message>
  <source>The classes are each stand's quartiles. Fixed heights can be set in this step.</source>
  <translation>Les classes sont les quartiles de chaque peuplement. Des hauteurs fixes se règlent dans cette étape.</translation>
</message>
<message>
  <source>The Classes or the Hierarchy output of an earlier run.</source>
  <translation>La sortie Classes ou Hiérarchie d’une exécution précédente.</translation>
</message>
<message>
  <source>The classes to leave out are '{text}'. Give numbers up to 255: 6 14 17.</source>
  <translation>Les classes à ignorer sont « {text} ». Indiquez des nombres jusqu’à 255 : 6 14 17.</translation>
</message>
<message>
  <source>The classes were learnt from the samples, in {image}.</source>
  <translation>Les classes ont été apprises des échantillons, dans {image}.</translation>
</message>
<message>
  <source>The classes, each stage's confusion tables, and strategies compared.</source>
  <translation>Les classes, les matrices de confusion de chaque étape et la comparaison des stratégies.</translation>
</message>
<message>
  <source>The cloud has no elevations, so its terrain is 0 everywhere.</source>
  <translation>Le nuage ne contient pas d’altitudes ; son terrain vaut donc 0 partout.</translation>
</message>
<message>
  <source>The cloud holds elevations, so the ground is taken from them.</source>
  <translation>Le nuage contient des altitudes ; celle du sol en est donc soustraite.</translation>
</message>
<message>
  <source>The cloud holds heights above the ground already.</source>
  <translation>Le nuage contient déjà des hauteurs au-dessus du sol.</translation>
</message>
<message>
  <source>The cluster discriminant learnt from {trees} trees and {others} others.</source>
  <translation>La fonction discriminante des agrégats a été apprise sur {trees} arbres et {others} autres objets.</translation>
</message>
<message>
  <source>The clusters' scatter plot, the confusion tables and the measures compared.</source>
  <translation>Le diagramme de dispersion des agrégats, les matrices de confusion et la comparaison des mesures.</translation>
</message>
<message>
  <source>The coordinates of {name} look like degrees, but its CRS is projected, which makes its pixels {size:.1g} m. Assign it its true CRS, such as EPSG:4326.</source>
  <translation>Les coordonnées de {name} ressemblent à des degrés, mais son SCR est projeté, ce qui donne des pixels de {size:.1g} m. Attribuez-lui son vrai SCR, par exemple EPSG:4326.</translation>
</message>
<message>
  <source>The cost is the likeness that each crown has to pay for being counted. A higher cost gives fewer and larger crowns.</source>
  <translation>Le coût est la ressemblance que chaque houppier doit payer pour être compté. Un coût plus élevé donne des houppiers moins nombreux et plus grands.</translation>
</message>
<message>
  <source>The count at other minimum confidences; this run used {least:g}. The more it changes, the more of it rests on borderline trees. This is not a margin of error: hidden trees, and crowns counted twice or as one, do not show in it.</source>
  <translation>Le compte pour d’autres confiances minimales ; cette exécution a utilisé {least:g}. Plus il varie, plus il repose sur des arbres incertains. Ce n’est pas une marge d’erreur : les arbres cachés, et les houppiers comptés deux fois ou confondus en un seul, n’y apparaissent pas.</translation>
</message>
<message>
  <source>The count is learnt from the samples alone. {reason}</source>
  <translation>Le comptage est appris d’après les seuls échantillons. {reason}</translation>
</message>
<message>
  <source>The count's error has not been measured: that takes trees counted independently. Mark every tree in a few plots chosen at random, and run Assess accuracy on them. What follows can show that a count is poor, but not that it is right.</source>
  <translation>L’erreur du comptage n’a pas été mesurée : il faut pour cela des arbres comptés indépendamment. Marquez tous les arbres de quelques placettes tirées au hasard, et lancez-y « Évaluer l’exactitude ». Ce qui suit peut montrer qu’un comptage est mauvais, mais non qu’il est juste.</translation>
</message>
<message>
  <source>The crown is so small that the later flight may have missed it.</source>
  <translation>Le houppier est si petit que le second vol a pu le manquer.</translation>
</message>
<message>
  <source>The crown model {name} is damaged or incomplete. Copy or teach it again.</source>
  <translation>Le modèle de houppiers {name} est endommagé ou incomplet. Recopiez-le, ou refaites l’apprentissage.</translation>
</message>
<message>
  <source>The crown network (model {name}) works on cells of {size:.3g} m.</source>
  <translation>Le réseau de neurones (modèle {name}) travaille sur des cellules de {size:.3g} m.</translation>
</message>
<message>
  <source>The crown network breaks the sampled crowns into pieces.</source>
  <translation>Le réseau de neurones morcelle les houppiers échantillonnés.</translation>
</message>
<message>
  <source>The crown network finds too few trees, and {found} of {tried} sampled ones.</source>
  <translation>Le réseau de neurones trouve trop peu d’arbres, et {found} des {tried} arbres échantillonnés.</translation>
</message>
<message>
  <source>The crown would be in several parts, which {layer} cannot hold.</source>
  <translation>Le houppier serait en plusieurs parties, ce que {layer} ne peut pas contenir.</translation>
</message>
<message>
  <source>The crowns are fuller in the later flight. Either they have widened, or the earlier flight is the sparser and growth is overstated by {by:.2f} m. The interval covers both.</source>
  <translation>Les houppiers sont plus pleins dans le second vol. Soit ils se sont élargis, soit le premier vol est le moins dense et la croissance est surestimée de {by:.2f} m. L'intervalle couvre les deux cas.</translation>
</message>
<message>
  <source>The crowns are of one size, and there that does better than the crown network.</source>
  <translation>Les houppiers sont de même taille, et cela réussit alors mieux que le réseau de neurones.</translation>
</message>
<message>
  <source>The crowns are shifted by {distance:.1f} m from the trees in {name} ({x:+.1f} m to the right, {y:+.1f} m up). Teaching removes this offset; your layer keeps it.</source>
  <translation>Les houppiers sont décalés de {distance:.1f} m par rapport aux arbres de {name} ({x:+.1f} m vers la droite, {y:+.1f} m vers le haut). L’apprentissage retire ce décalage ; votre couche le garde.</translation>
</message>
<message>
  <source>The crowns were added as a temporary layer.</source>
  <translation>Les houppiers ont été ajoutés dans une couche temporaire.</translation>
</message>
<message>
  <source>The CRS is in degrees, but the data lies at latitude {y:,.0f}. Assign the layer its true CRS.</source>
  <translation>Le SCR est en degrés, mais les données se trouvent à la latitude {y:.0f}. Attribuez à la couche son véritable SCR.</translation>
</message>
<message>
  <source>The CRS is in feet, but the plots' {field} is taken as metres. If it is in feet, name it as in radius_ft.</source>
  <translation>Le SCR est en pieds, mais le champ {field} des placettes est lu en mètres. S’il est en pieds, nommez-le comme radius_ft.</translation>
</message>
<message>
  <source>The CRS of {layer} is in feet, and its {field} is too great for metres, so its sizes are read as feet.</source>
  <translation>Le SCR de {layer} est en pieds, et son champ {field} est trop grand pour des mètres ; ses dimensions sont donc lues en pieds.</translation>
</message>
<message>
  <source>The CRS of {layer} is in feet, but its {field} is taken as metres. If it is in feet, end its name with _ft.</source>
  <translation>Le SCR de {layer} est en pieds, mais son champ {field} est lu en mètres. S’il est en pieds, terminez son nom par _ft.</translation>
</message>
<message>
  <source>The CRS of {name} is in feet, but its heights are taken as metres. If they are in feet too, set the unit of the heights (Z_UNIT).</source>
  <translation>Le SCR de {name} est en pieds, mais ses hauteurs sont lues en mètres. Si elles sont aussi en pieds, indiquez l’unité des hauteurs (Z_UNIT).</translation>
</message>
<message>
  <source>The curves are those of {mapped:,} crowns, and {name} has {count:,}. It was edited or filtered, or mapped with other settings.</source>
  <translation>Les courbes sont celles de {mapped} houppiers, alors que {name} en a {count}. La couche a été modifiée ou filtrée, ou cartographiée avec d’autres réglages.</translation>
</message>
<message>
  <source>The Dask scheduler at {address} has no workers. Start some with: dask worker {address}</source>
  <translation>L’ordonnanceur Dask à l’adresse {address} n’a aucun worker. Lancez-en avec : dask worker {address}</translation>
</message>
<message>
  <source>The Dask scheduler stopped answering. Restart it and run again.</source>
  <translation>L’ordonnanceur Dask ne répond plus. Redémarrez-le et relancez le traitement.</translation>
</message>
<message>
  <source>The Dask worker at {worker} cannot load Crownwise ({answer}). Install GDAL and the Python package crownwise {version} on every worker, and restart them.</source>
  <translation>Le worker Dask {worker} ne peut pas charger Crownwise ({answer}). Installez GDAL et le paquet Python crownwise {version} sur tous les workers, puis redémarrez-les.</translation>
</message>
<message>
  <source>The Dask worker at {worker} has Crownwise {answer}, and this plugin is {version}. Install the same version on every worker, and restart them.</source>
  <translation>Le worker Dask {worker} a Crownwise {answer}, alors que cette extension est en version {version}. Installez la même version sur tous les workers, puis redémarrez-les.</translation>
</message>
<message>
  <source>The density ratio is points per hectare in the clusters over that in the rest. The mixture share is the part of all points that the clusters hold beyond an even spread. The p-value is how often a random pattern scores as high as the real one; it is for the pattern as a whole, not for each cluster.</source>
  <translation>Le rapport de densité est le nombre de points à l’hectare dans les agrégats, divisé par celui du reste. La proportion du mélange est la part de tous les points que les agrégats contiennent en plus d’une répartition uniforme. La valeur p est la fréquence à laquelle un semis aléatoire obtient un score aussi élevé que le semis réel ; elle vaut pour le semis dans son ensemble, non pour chaque agrégat.</translation>
</message>
<message>
  <source>The detections, checks on the count, and the classes.</source>
  <translation>Les détections, les contrôles du comptage et les classes.</translation>
</message>
<message>
  <source>The detections, the classes and the confusion tables.</source>
  <translation>Les détections, les classes et les matrices de confusion.</translation>
</message>
<message>
  <source>The disk may be too full: it has {size:.1f} MB of free space.</source>
  <translation>Le disque est peut-être trop plein : il lui reste {size:.1f} Mo d’espace libre.</translation>
</message>
<message>
  <source>The distance is weighted; the paper's formula is the unweighted one.</source>
  <translation>La distance est pondérée ; la formule de l’article est la non pondérée.</translation>
</message>
<message>
  <source>The earlier flight shows no tree there either.</source>
  <translation>Le premier vol n'y montre pas d'arbre non plus.</translation>
</message>
<message>
  <source>The earlier flight shows the trees {shift} off their crowns, so they are read there.</source>
  <translation>Le premier vol montre les arbres à {shift} de leurs houppiers ; ils sont donc lus à cet endroit.</translation>
</message>
<message>
  <source>The edits of {layer} cannot be saved. Choose another file.</source>
  <translation>Les modifications de {layer} ne peuvent pas être enregistrées. Choisissez un autre fichier.</translation>
</message>
<message>
  <source>The equation</source>
  <translation>L’équation</translation>
</message>
<message>
  <source>The equation gives no volume for {count:,} stems of: {names}.</source>
  <translation>L’équation ne donne pas de volume pour {count:,} tiges de : {names}.</translation>
</message>
<message>
  <source>The equation includes a factor of {factor:.3f} for the bias of a fit on roots or logarithms, and stops at {ceiling:.4g}.</source>
  <translation>L’équation comprend un facteur de {factor:.3f} pour le biais d’un ajustement sur des racines ou des logarithmes, et plafonne à {ceiling:.4g}.</translation>
</message>
<message>
  <source>The evidence against a merge, in log odds: 0 is an even chance, 2 is about 7 to 1 against it, and -2 as much for it.</source>
  <translation>Les indices contre une fusion, en logit (logarithme de la cote) : 0 vaut une chance sur deux, 2 environ 7 contre 1 en sa défaveur, et -2 autant en sa faveur.</translation>
</message>
<message>
  <source>The field '{field}' holds {count} classes; is it the class field?</source>
  <translation>Le champ « {field} » contient {count} classes ; est-ce bien le champ de classe ?</translation>
</message>
<message>
  <source>The field data</source>
  <translation>Les données de terrain</translation>
</message>
<message>
  <source>The field feature is 1 for a point in a cluster, and 0 for clutter.</source>
  <translation>Le champ feature vaut 1 pour un point d’un agrégat, et 0 pour le bruit de fond.</translation>
</message>
<message>
  <source>The field stems reach {field:.0f} m, and the mapped trees {mapped:.0f} m. If the stems' heights are in feet, name their column as in height_ft.</source>
  <translation>Les tiges mesurées atteignent {field:.0f} m, et les arbres cartographiés {mapped:.0f} m. Si les hauteurs des tiges sont en pieds, nommez leur colonne comme height_ft.</translation>
</message>
<message>
  <source>The field stems' biomass takes a wood density of {values} t/m³.</source>
  <translation>La biomasse des tiges mesurées suppose une densité du bois de {values} t/m³.</translation>
</message>
<message>
  <source>The field that holds each sample's class, as a name or a number.</source>
  <translation>Le champ qui contient la classe de chaque échantillon, sous forme de nom ou de nombre.</translation>
</message>
<message>
  <source>The field {field} is at most 1, so it is read as shares and not per cent.</source>
  <translation>Le champ {field} ne dépasse pas 1 ; il est donc lu comme une proportion et non un pourcentage.</translation>
</message>
<message>
  <source>The field {field} of {layer} has to hold per cent, from 0 to 100.</source>
  <translation>Le champ {field} de {layer} doit contenir un pourcentage, de 0 à 100.</translation>
</message>
<message>
  <source>The field {field} of {layer} reaches {high:,.0f} m, which is no tree's height. If it holds elevations or another unit, convert it, or give canopy heights.</source>
  <translation>Le champ {field} de {layer} atteint {high:.0f} m, ce qui n’est pas une hauteur d’arbre. S’il contient des altitudes ou une autre unité, convertissez-le, ou donnez des hauteurs de canopée.</translation>
</message>
<message>
  <source>The figures are of the {share:.0f}% that has data.</source>
  <translation>Les chiffres portent sur les {share:.0f} % couverts par les données.</translation>
</message>
<message>
  <source>The figures for all stems come from double sampling, with a {estimator} of field on mapped values (plots: {count:,}); a stand with 3 plots or more uses its own. The 95% intervals assume that the plots were placed without regard to the trees.</source>
  <translation>Les chiffres de toutes les tiges viennent d’un double échantillonnage, par {estimator} des valeurs mesurées sur les valeurs cartographiées (placettes : {count:,}) ; un peuplement d’au moins 3 placettes utilise les siennes. Les intervalles à 95 % supposent des placettes placées sans égard aux arbres.</translation>
</message>
<message>
  <source>The file may be too large: this system allows {size:,.0f} kB.</source>
  <translation>Le fichier est peut-être trop grand : ce système autorise {size:.0f} ko.</translation>
</message>
<message>
  <source>The files' names suggest that time runs backwards.</source>
  <translation>Les noms des fichiers suggèrent que le temps va à rebours.</translation>
</message>
<message>
  <source>The finest groups and their merges, for Cut radar hierarchy.</source>
  <translation>Les groupes les plus fins et leurs fusions, pour « Couper une hiérarchie radar ».</translation>
</message>
<message>
  <source>The finest level of the hierarchy has {found:,} groups, not {count:,}.</source>
  <translation>Le niveau le plus fin de la hiérarchie compte {found} groupes, et non {count}.</translation>
</message>
<message>
  <source>The first candidates, each drawn over the image.</source>
  <translation>Les premiers candidats, chacun dessiné sur l’image.</translation>
</message>
<message>
  <source>The first raster holds heights already. Give more only with an image.</source>
  <translation>Le premier raster contient déjà des hauteurs. N’en ajoutez qu’avec une image.</translation>
</message>
<message>
  <source>The flights may be in the wrong order; check that {before} is the earlier one.</source>
  <translation>Les vols sont peut-être dans le mauvais ordre ; vérifiez que {before} est le plus ancien.</translation>
</message>
<message>
  <source>the folder {name} is in the way</source>
  <translation>le dossier {name} occupe déjà cette place</translation>
</message>
<message>
  <source>The formula has the mean distance from the centroid, and puts the least compact first. The tables have the sum, and put small ones first.</source>
  <translation>La formule utilise la distance moyenne au centroïde, et place en tête les moins compacts. Les tableaux utilisent la somme, et placent en tête les plus petits.</translation>
</message>
<message>
  <source>The Gaussian's deviation. More smoothing gives fewer, larger ISOLs.</source>
  <translation>L’écart type de la gaussienne. Un lissage plus fort donne des ISOL moins nombreux et plus grands.</translation>
</message>
<message>
  <source>The global equation can give half or twice a region's basal area.</source>
  <translation>L’équation mondiale peut donner la moitié ou le double de la surface terrière d’une région.</translation>
</message>
<message>
  <source>The ground is found where the cloud has no ground class.</source>
  <translation>Le sol est recherché là où le nuage n’a pas de classe sol.</translation>
</message>
<message>
  <source>The ground was found among the lowest returns in {share:.1%} of the area, and is the ground class (2) in the rest.</source>
  <translation>Le sol a été recherché parmi les échos les plus bas sur {share:.1%} de la zone ; ailleurs, c’est la classe sol (2).</translation>
</message>
<message>
  <source>The ground was found among the lowest returns, without a ground class.</source>
  <translation>Le sol a été recherché parmi les échos les plus bas, sans classe sol.</translation>
</message>
<message>
  <source>The ground's elevation in metres.</source>
  <translation>L’altitude du sol en mètres.</translation>
</message>
<message>
  <source>The groups that may each be one broken crown, in order of rank.</source>
  <translation>Les groupes dont chacun peut être un houppier morcelé, par ordre de rang.</translation>
</message>
<message>
  <source>The groups to list</source>
  <translation>Les groupes à lister</translation>
</message>
<message>
  <source>The guarded method merges on evidence from the raster; the published one on geometry alone.</source>
  <translation>La méthode prudente fusionne d’après les indices du raster ; la méthode publiée, d’après la seule géométrie.</translation>
</message>
<message>
  <source>The heights between the classes are '{text}'. Give rising numbers: 10 20 30.</source>
  <translation>Les limites des classes de hauteur sont « {text} ». Indiquez des nombres croissants : 10 20 30.</translation>
</message>
<message>
  <source>The heights cover no sample, so they are not used.</source>
  <translation>Les hauteurs ne couvrent aucun échantillon : elles ne sont donc pas utilisées.</translation>
</message>
<message>
  <source>The heights explain little or nothing of {field}: the model's error is {error:.3g}, and that of the plots' plain mean is {plain:.3g}. Do not trust differences between cells or stands. Check the plots' positions, or add plots in lower and taller forest.</source>
  <translation>Les hauteurs n’expliquent guère {field} : l’erreur du modèle est de {error:.3g}, et celle de la simple moyenne des placettes de {plain:.3g}. Ne vous fiez pas aux différences entre cellules ou entre peuplements. Vérifiez la position des placettes, ou ajoutez-en dans des forêts plus basses et plus hautes.</translation>
</message>
<message>
  <source>The heights have {count} bands, like an image. Give a canopy height model.</source>
  <translation>Les hauteurs ont {count} bandes, comme une image. Donnez un modèle de hauteur de canopée.</translation>
</message>
<message>
  <source>The heights hold no data on the image; check the CRS of both.</source>
  <translation>Les hauteurs n’ont aucune donnée sur l’image ; vérifiez le SCR des deux rasters.</translation>
</message>
<message>
  <source>The heights in {name} are in register with the image.</source>
  <translation>Les hauteurs de {name} sont bien calées sur l'image.</translation>
</message>
<message>
  <source>The heights in {name} lie {shift} off the image, and are moved onto it.</source>
  <translation>Les hauteurs de {name} sont décalées de {shift} par rapport à l'image ; elles sont recalées.</translation>
</message>
<message>
  <source>The heights show bare ground here. To add a tree anyway, drag a box.</source>
  <translation>Les hauteurs indiquent ici un sol nu. Pour ajouter tout de même un arbre, tracez un rectangle.</translation>
</message>
<message>
  <source>The hierarchy in {name} is damaged, or the raster was clipped or resampled.</source>
  <translation>La hiérarchie de {name} est endommagée, ou le raster a été découpé ou rééchantillonné.</translation>
</message>
<message>
  <source>The hierarchy is missing</source>
  <translation>La hiérarchie est absente</translation>
</message>
<message>
  <source>The hierarchy round the selected ISOL</source>
  <translation>La hiérarchie autour de l’ISOL sélectionné</translation>
</message>
<message>
  <source>The histogram of the counts of breaks, without the merges that have none.</source>
  <translation>L’histogramme des nombres de ruptures, sans les fusions qui n’en ont aucune.</translation>
</message>
<message>
  <source>The image has no CRS, so read its map units or pixels for metres.</source>
  <translation>L’image n’a pas de SCR : à la place des mètres, lisez ses unités de carte ou ses pixels.</translation>
</message>
<message>
  <source>The image has no scale, so the crown network is not tried.</source>
  <translation>L’image n’a pas d’échelle ; le réseau de neurones n’est donc pas essayé.</translation>
</message>
<message>
  <source>The image is multiplied by {gain:.3g}, to be as bright as the model's samples.</source>
  <translation>L’image est multipliée par {gain:.3g}, pour être aussi claire que les échantillons du modèle.</translation>
</message>
<message>
  <source>The image is not geocoded, so the polygons are in its pixels.</source>
  <translation>L’image n’est pas géocodée ; les polygones sont donc en coordonnées de pixels.</translation>
</message>
<message>
  <source>The image shows nothing of these zones, which have no density: {ids}.</source>
  <translation>L’image ne couvre pas ces zones, qui restent sans densité : {ids}.</translation>
</message>
<message>
  <source>the input has no CRS</source>
  <translation>la couche source n’a pas de SCR</translation>
</message>
<message>
  <source>The input in colour: red for double bounce, green for volume, blue for surface.</source>
  <translation>L’entrée en couleurs : rouge pour le double rebond, vert pour la diffusion de volume, bleu pour celle de surface.</translation>
</message>
<message>
  <source>The ISOLs are gone</source>
  <translation>Les ISOL ont disparu</translation>
</message>
<message>
  <source>The ISOLs cover {columns:,} × {rows:,} pixels. Set the longest link to a few metres, so that they can be read in small tiles.</source>
  <translation>Les ISOL couvrent {columns} × {rows} pixels. Limitez le plus long lien à quelques mètres, afin qu’ils puissent être lus par petites tuiles.</translation>
</message>
<message>
  <source>The ISOLs spread over {count:,} tiles; look for one that lies far off.</source>
  <translation>Les ISOL s’étendent sur {count} tuiles ; cherchez-en un qui serait très à l’écart.</translation>
</message>
<message>
  <source>The labels have to be one band of whole numbers.</source>
  <translation>Les étiquettes doivent former une seule bande de nombres entiers.</translation>
</message>
<message>
  <source>The largest losses</source>
  <translation>Les plus grandes pertes</translation>
</message>
<message>
  <source>The largest rise so far. A merge that exceeds it is a break point.</source>
  <translation>La plus forte hausse jusqu’ici. Une fusion qui la dépasse est un point de rupture.</translation>
</message>
<message>
  <source>The later flight misses more of the tops, so they are raised by {by:.2f} m.</source>
  <translation>Le second vol manque davantage les cimes ; elles sont donc relevées de {by:.2f} m.</translation>
</message>
<message>
  <source>The later image is in shadow there.</source>
  <translation>La seconde image est dans l'ombre à cet endroit.</translation>
</message>
<message>
  <source>The layer of ISOLs to review</source>
  <translation>La couche d’ISOL à réviser</translation>
</message>
<message>
  <source>The layer was removed, so nothing was changed.</source>
  <translation>La couche a été supprimée ; rien n’a donc été modifié.</translation>
</message>
<message>
  <source>The least sure crowns are outlined in white: label them, and classify again.</source>
  <translation>Les houppiers les moins sûrs sont cernés de blanc : étiquetez-les, puis classez de nouveau.</translation>
</message>
<message>
  <source>The likelihood profile against an even density. The dot marks the chosen set.</source>
  <translation>Le profil de vraisemblance par rapport à une densité uniforme. Le point marque l’ensemble retenu.</translation>
</message>
<message>
  <source>The line only grazes the crown. Drag it across, between the trees.</source>
  <translation>La ligne ne fait qu’effleurer le houppier. Tracez-la en travers, entre les arbres.</translation>
</message>
<message>
  <source>The longest link changes no merge of the guarded method, which goes by the crown diameter.</source>
  <translation>Le plus long lien ne change aucune fusion de la méthode prudente, qui se fonde sur le diamètre de houppier.</translation>
</message>
<message>
  <source>The map, likelihood profile, density ratio and p-value.</source>
  <translation>La carte, le profil de vraisemblance, le rapport de densité et la valeur p.</translation>
</message>
<message>
  <source>The map, the stands, the equation and its error, ready to print.</source>
  <translation>La carte, les peuplements, l’équation et son erreur, prêts à imprimer.</translation>
</message>
<message>
  <source>The map, the stands, the growth, and pictures of the largest losses.</source>
  <translation>La carte, les peuplements, la croissance et des vues des plus grandes pertes.</translation>
</message>
<message>
  <source>The map, the tables, the distributions and the methods, ready to print.</source>
  <translation>La carte, les tableaux, les distributions et les méthodes, prêts à imprimer.</translation>
</message>
<message>
  <source>the mapped area</source>
  <translation>la zone cartographiée</translation>
</message>
<message>
  <source>The mapped trees' DBH is not measured, but follows a global equation. That of a region can give half or twice the basal area.</source>
  <translation>Le DHP des arbres cartographiés n’est pas mesuré, mais suit une équation mondiale. Celle d’une région peut donner la moitié ou le double de la surface terrière.</translation>
</message>
<message>
  <source>The mapped trees' DBH is not measured, but follows the equation for {name}.</source>
  <translation>Le DHP des arbres cartographiés n’est pas mesuré, mais suit l’équation de la région {name}.</translation>
</message>
<message>
  <source>The median crown is {width:.3g} m wide. Are sizes in degrees or in feet?</source>
  <translation>Le houppier médian mesure {width:.3g} m de large. Les dimensions sont-elles en degrés ou en pieds ?</translation>
</message>
<message>
  <source>The memory ran out. Use a smaller tile size, or clip the input.</source>
  <translation>La mémoire est épuisée. Réduisez la taille des tuiles ou découpez les données d’entrée.</translation>
</message>
<message>
  <source>The method is '{method}'; choose 'best' or 'published'.</source>
  <translation>La méthode est « {method} » ; choisissez 'best' ou 'published'.</translation>
</message>
<message>
  <source>The method is '{method}'; choose 'guarded' or 'published'.</source>
  <translation>La méthode est « {method} » ; choisissez 'guarded' ou 'published'.</translation>
</message>
<message>
  <source>The model cannot be saved in {folder}: {cause}</source>
  <translation>Impossible d’enregistrer le modèle dans {folder} : {cause}</translation>
</message>
<message>
  <source>The model cannot tell {pairs}.</source>
  <translation>Le modèle ne distingue pas {pairs}.</translation>
</message>
<message>
  <source>The model is not clearly better than always guessing {name}: it is right for {accuracy:.0%} of the samples left out, and the guess for {baseline:.0%}. Add samples or bands, or join classes.</source>
  <translation>Le modèle ne fait pas nettement mieux que de toujours répondre {name} : il est juste pour {accuracy:.0%} des échantillons mis de côté, et cette réponse pour {baseline:.0%}. Ajoutez des échantillons ou des bandes, ou regroupez des classes.</translation>
</message>
<message>
  <source>The model is not used. To count with it, leave out the samples.</source>
  <translation>Le modèle n’est pas utilisé. Pour compter avec lui, retirez les échantillons.</translation>
</message>
<message>
  <source>The model is {path}.</source>
  <translation>Le modèle est {path}.</translation>
</message>
<message>
  <source>The model needs the metrics {lacking}, and {raster} gives {names}. Use the kind of raster that the model was made from, with the same names for its bands.</source>
  <translation>Le modèle demande les métriques {lacking}, et {raster} donne {names}. Utilisez le type de raster qui a servi à l’établir, avec les mêmes noms de bandes.</translation>
</message>
<message>
  <source>The model rests on only {count} plots, so even its error is uncertain.</source>
  <translation>Le modèle ne repose que sur {count} placettes ; son erreur même est donc incertaine.</translation>
</message>
<message>
  <source>The model was learnt from the bands {wanted}, but the image has the bands {given}. Choose the same bands in the same order, or take samples in this image.</source>
  <translation>Le modèle a été appris sur les bandes {wanted}, mais l’image a les bandes {given}. Choisissez les mêmes bandes dans le même ordre, ou prenez des échantillons dans cette image.</translation>
</message>
<message>
  <source>The model was learnt on pixels of {learnt:.2g} m, and these are of {given:.2g} m. Crowns look different at another resolution, so check the classes.</source>
  <translation>Le modèle a été appris sur des pixels de {learnt:.2g} m, et ceux-ci font {given:.2g} m. Les houppiers changent d’aspect avec la résolution : vérifiez donc les classes.</translation>
</message>
<message>
  <source>The model was learnt with canopy heights, so it needs them here too.</source>
  <translation>Le modèle a été appris avec des hauteurs de canopée : il en a donc besoin ici aussi.</translation>
</message>
<message>
  <source>The model was made on pixels of {old:.3g} m, and {raster} has {new:.3g} m. Canopy heights change with the pixel size, so the map may be biased.</source>
  <translation>Le modèle a été établi sur des pixels de {old:.3g} m, et {raster} en a de {new:.3g} m. Les hauteurs de canopée varient avec la taille des pixels, et la carte peut être biaisée.</translation>
</message>
<message>
  <source>The model was taught on an image, so the shipped one for heights is used instead.</source>
  <translation>Le modèle a été entraîné sur une image ; le modèle fourni pour les hauteurs est donc utilisé à sa place.</translation>
</message>
<message>
  <source>The model was taught on heights, so the shipped one for images is used instead.</source>
  <translation>Le modèle a été entraîné sur des hauteurs ; le modèle fourni pour les images est donc utilisé à sa place.</translation>
</message>
<message>
  <source>The open ground is level in both flights.</source>
  <translation>Le sol nu est au même niveau dans les deux vols.</translation>
</message>
<message>
  <source>The open ground lies {rise:+.2f} m higher in the later flight, varying by {variation:.2f} m. That is taken off its heights.</source>
  <translation>Le sol nu est plus haut de {rise:+.2f} m dans le second vol, avec une variation de {variation:.2f} m. Cet écart est retranché de ses hauteurs.</translation>
</message>
<message>
  <source>The outlined group is ground, a roof or anything else but a tree (N)</source>
  <translation>Le groupe entouré est du sol, un toit ou toute autre chose qu’un arbre (N)</translation>
</message>
<message>
  <source>The outlined group is one crown (A)</source>
  <translation>Le groupe entouré est un seul houppier (A)</translation>
</message>
<message>
  <source>The output of Classify pixels, or any mask.</source>
  <translation>La sortie de « Classer les pixels », ou un masque quelconque.</translation>
</message>
<message>
  <source>The output of “Group pixels into possible trees”.</source>
  <translation>La sortie de « Grouper les pixels en arbres possibles ».</translation>
</message>
<message>
  <source>The paper's formula (score)</source>
  <translation>La formule de l’article (score)</translation>
</message>
<message>
  <source>The paper's results use equation 4.</source>
  <translation>Les résultats de l’article utilisent l’équation 4.</translation>
</message>
<message>
  <source>The paper's tables (sum_score)</source>
  <translation>Les tableaux de l’article (sum_score)</translation>
</message>
<message>
  <source>The part '{name}' does not work in this QGIS, and is left out.</source>
  <translation>La partie « {name} » ne fonctionne pas dans cette version de QGIS, et n’est pas chargée.</translation>
</message>
<message>
  <source>The parts that cannot be read are left out.</source>
  <translation>Les parties illisibles sont ignorées.</translation>
</message>
<message>
  <source>The patches are {ratio:.1f} times as dense as the rest. They were not tested, and chance alone also makes such patches.</source>
  <translation>Les plages sont {ratio:.1f} fois plus denses que le reste. Elles n’ont pas été testées, et le hasard seul en produit aussi de semblables.</translation>
</message>
<message>
  <source>The pieces that the crowns were built from. The break-point dock needs them.</source>
  <translation>Les fragments dont les houppiers sont formés. Le panneau des points de rupture en a besoin.</translation>
</message>
<message>
  <source>The pixel size is {size}; give it in metres, above 0.</source>
  <translation>La taille de pixel est {size} ; indiquez-la en mètres, supérieure à 0.</translation>
</message>
<message>
  <source>The pixels are too coarse for the crown network.</source>
  <translation>Les pixels sont trop grossiers pour le réseau de neurones.</translation>
</message>
<message>
  <source>The plots are relascope plots with a factor of {baf} m²/ha. The map is measured within {radius:.3g} m of each.</source>
  <translation>Les placettes sont relascopiques, de facteur {baf} m²/ha. La carte est mesurée dans un rayon de {radius:.3g} m autour de chacune.</translation>
</message>
<message>
  <source>The plots have {ratio:.2g} stems for each mapped tree. Check the plots' size, and whether they are concentric, relascope plots or tallied by class.</source>
  <translation>Les placettes ont {ratio:.2g} tiges par arbre cartographié. Vérifiez leur taille, et si elles sont concentriques, relascopiques ou comptées par classe.</translation>
</message>
<message>
  <source>The plots have {ratio:.2g} times the mapped basal area. Check their size, and whether DBH is in inches or is girth.</source>
  <translation>Les placettes ont {ratio:.2g} fois la surface terrière cartographiée. Vérifiez leur taille, et si le DHP est en pouces ou est une circonférence.</translation>
</message>
<message>
  <source>The plots need pyqtgraph</source>
  <translation>Les graphiques nécessitent pyqtgraph</translation>
</message>
<message>
  <source>The plots were left out in {count} groups.</source>
  <translation>Les placettes ont été écartées en {count} groupes.</translation>
</message>
<message>
  <source>The plots' plain mean has a root mean square error (RMSE) of {error:.4g}.</source>
  <translation>La simple moyenne des placettes a une erreur quadratique moyenne (RMSE) de {error:.4g}.</translation>
</message>
<message>
  <source>The plots' radii are taken from the field {field}.</source>
  <translation>Le rayon des placettes est tiré du champ {field}.</translation>
</message>
<message>
  <source>The points ({count} distinct) are fewer than three or lie on one line, so they enclose no area. Give more points, or a boundary.</source>
  <translation>Les points ({count} distincts) sont moins de trois ou alignés, et n’enferment donc aucune surface. Fournissez plus de points, ou une limite.</translation>
</message>
<message>
  <source>The probability of each pixel's class.</source>
  <translation>La probabilité de la classe de chaque pixel.</translation>
</message>
<message>
  <source>The published method learns from samples. Give samples, or choose the best method, which needs none.</source>
  <translation>La méthode publiée apprend d’après des échantillons. Donnez-en, ou choisissez la meilleure méthode, qui s’en passe.</translation>
</message>
<message>
  <source>The published method leaves smaller groups as they were; 2 merges them all.</source>
  <translation>La méthode publiée laisse tels quels les groupes plus petits ; 2 les fusionne tous.</translation>
</message>
<message>
  <source>the raster</source>
  <translation>ce raster</translation>
</message>
<message>
  <source>The raster holds no data in the area to map.</source>
  <translation>Le raster ne contient aucune donnée dans la zone à cartographier.</translation>
</message>
<message>
  <source>The raster is read as a surface model.</source>
  <translation>Le raster est lu comme un modèle de surface.</translation>
</message>
<message>
  <source>The raster is read as an image.</source>
  <translation>Le raster est lu comme une image.</translation>
</message>
<message>
  <source>The raster is read as heights above the ground.</source>
  <translation>Le raster est lu comme des hauteurs au-dessus du sol.</translation>
</message>
<message>
  <source>The raster is read in tiles of this side. Smaller tiles take less memory.</source>
  <translation>Le raster est lu par tuiles ayant ce côté. Des tuiles plus petites prennent moins de mémoire.</translation>
</message>
<message>
  <source>The raster that the ISOLs came from. Polygons are measured on its pixels.</source>
  <translation>Le raster dont les ISOL sont issus. Les polygones sont mesurés sur ses pixels.</translation>
</message>
<message>
  <source>The report compares strategies for it, and “Group pixels into possible trees” takes it up.</source>
  <translation>Le rapport compare des stratégies pour cette classe, et « Grouper les pixels en arbres possibles » la reprend.</translation>
</message>
<message>
  <source>The result was saved as {path} instead.</source>
  <translation>Le résultat a donc été enregistré sous {path}.</translation>
</message>
<message>
  <source>The review in this project cannot be read. Add the layers to a new project.</source>
  <translation>La révision enregistrée dans ce projet est illisible. Ajoutez les couches à un nouveau projet.</translation>
</message>
<message>
  <source>The same file, {name}, is given as both flights. Choose the later flight too.</source>
  <translation>Le même fichier, {name}, est donné pour les deux vols. Choisissez aussi le second vol.</translation>
</message>
<message>
  <source>The same seed gives the same scenes; another gives another forest.</source>
  <translation>La même graine donne les mêmes scènes ; une autre donne une autre forêt.</translation>
</message>
<message>
  <source>The samples are too few to check the classes.</source>
  <translation>Les échantillons sont trop peu nombreux pour vérifier les classes.</translation>
</message>
<message>
  <source>The samples from which the pixels were classified.</source>
  <translation>Les échantillons qui ont servi à classer les pixels.</translation>
</message>
<message>
  <source>The samples have too many classes: {classes}. Is it the right field?</source>
  <translation>Les échantillons ont trop de classes : {classes}. Est-ce le bon champ ?</translation>
</message>
<message>
  <source>The samples of '{name}' look no different from the others at this crown diameter. Check the diameter, and draw each sample in the middle of one crown.</source>
  <translation>À ce diamètre de houppier, les échantillons de « {name} » ne se distinguent pas des autres. Vérifiez le diamètre, et dessinez chaque échantillon au centre d’un houppier.</translation>
</message>
<message>
  <source>The samples of '{name}', or all the others, lie too close to nodata.</source>
  <translation>Les échantillons de « {name} », ou tous les autres, sont trop près de pixels sans donnée.</translation>
</message>
<message>
  <source>The samples of {classes} have one and the same value in bands {bands}, so they cannot be told apart. Use other bands or other samples.</source>
  <translation>Les échantillons de {classes} ont une seule et même valeur dans les bandes {bands}, et ne peuvent donc pas être distingués. Utilisez d’autres bandes ou d’autres échantillons.</translation>
</message>
<message>
  <source>The samples were parted into {blocks} spatial blocks, and each block was classified by a model of the others. Precision is the share of the crowns given a class that have it, and recall the share of a class that was found. The mean F1 of the classes is {f1:.2f}. The commonest class is {name}.</source>
  <translation>Les échantillons ont été répartis en {blocks} blocs spatiaux, et chaque bloc a été classé par un modèle des autres. La précision est la part des houppiers ayant reçu une classe qui en sont bien, et le rappel la part d’une classe qui a été trouvée. Le F1 moyen des classes est de {f1:.2f}. La classe la plus fréquente est {name}.</translation>
</message>
<message>
  <source>The samples' classes are taken from the field {field}.</source>
  <translation>Les classes des échantillons sont prises dans le champ {field}.</translation>
</message>
<message>
  <source>The samples' pixels. Classes that overlap here are hard to tell apart by colour.</source>
  <translation>Les pixels des échantillons. Les classes qui se chevauchent ici se distinguent mal par la couleur.</translation>
</message>
<message>
  <source>The saved model was not fitted again. These are its errors on the given plots.</source>
  <translation>Le modèle enregistré n’a pas été réajusté. Voici ses erreurs sur les placettes fournies.</translation>
</message>
<message>
  <source>The saved model's error on these plots is {error:.3g}, against {own:.3g} on its own. Check that they measure {field} in the same unit, or fit a new model.</source>
  <translation>L’erreur du modèle enregistré est de {error:.3g} sur ces placettes, contre {own:.3g} sur les siennes. Vérifiez qu’elles mesurent {field} dans la même unité, ou ajustez un nouveau modèle.</translation>
</message>
<message>
  <source>The score with the sum in place of the mean</source>
  <translation>Le score avec la somme à la place de la moyenne</translation>
</message>
<message>
  <source>The scores, a map of the errors, and how the trees were matched.</source>
  <translation>Les scores, une carte des erreurs et la façon dont les arbres ont été appariés.</translation>
</message>
<message>
  <source>The second and third bands of {name} are never negative, so they may be intensities such as HV and VH. If so, it is not a matrix and the result means nothing.</source>
  <translation>Les deuxième et troisième bandes de {name} ne sont jamais négatives ; ce sont peut-être des intensités telles que HV et VH. Dans ce cas, ce n’est pas une matrice et le résultat n’a aucun sens.</translation>
</message>
<message>
  <source>The share of the merges with a break that are undone. More gives smaller groups.</source>
  <translation>La part des fusions à rupture qui sont annulées. Une valeur plus forte donne des groupes plus petits.</translation>
</message>
<message>
  <source>The shipped model told living from dead in {image}. A leafless tree looks dead to it. Nothing here checks it on this flight, so look at some of the dead trees.</source>
  <translation>Le modèle fourni a distingué les vivants des morts dans {image}. Un arbre sans feuilles lui paraît mort. Rien ici ne le vérifie sur ce vol : regardez donc quelques-uns des arbres morts.</translation>
</message>
<message>
  <source>The size of {path} is unknown. Put its .hdr file beside it, or a config.txt with Nrow and Ncol.</source>
  <translation>Les dimensions de {path} sont inconnues. Placez à côté son fichier .hdr, ou un config.txt indiquant Nrow et Ncol.</translation>
</message>
<message>
  <source>The stage '{stage}' has to end in '= equal', '= proportional', or a weight above 0 for each of its {count} groups, such as '= {example}'.</source>
  <translation>L’étape « {stage} » doit se terminer par « = equal », « = proportional », ou un poids supérieur à 0 pour chacun de ses {count} groupes, par exemple « = {example} ».</translation>
</message>
<message>
  <source>The stage '{stage}' has to part one of these sets into two or more groups, with each class once and * for the rest: {sets}.</source>
  <translation>L’étape « {stage} » doit diviser l’un de ces ensembles en au moins deux groupes, chaque classe figurant une fois et * désignant le reste : {sets}.</translation>
</message>
<message>
  <source>The stands' figures without their shapes, for an .xlsx or .csv file.</source>
  <translation>Les chiffres des peuplements sans leur géométrie, pour un fichier .xlsx ou .csv.</translation>
</message>
<message>
  <source>The stands' names are taken from the field {field}.</source>
  <translation>Les noms des peuplements sont tirés du champ {field}.</translation>
</message>
<message>
  <source>The stems of {stems} have no coordinates, and name no plot of {plots}, or more than one. Choose the fields that hold the plots' names with PLOT_FIELD and STEM_PLOT_FIELD.</source>
  <translation>Les tiges de {stems} n’ont pas de coordonnées, et ne désignent aucune placette de {plots}, ou en désignent plusieurs. Choisissez les champs des noms de placettes avec PLOT_FIELD et STEM_PLOT_FIELD.</translation>
</message>
<message>
  <source>The stems per hectare that each stem stands for follow from its {field}.</source>
  <translation>Le nombre de tiges à l’hectare que représente chaque tige découle de son champ {field}.</translation>
</message>
<message>
  <source>The stems' classes are taken from the field {field}.</source>
  <translation>Les classes des tiges sont tirées du champ {field}.</translation>
</message>
<message>
  <source>The stems' heights are taken from {field}.</source>
  <translation>La hauteur des tiges est tirée de {field}.</translation>
</message>
<message>
  <source>The stems' {field} is not in metres, and is not used. Name it as in height_dm.</source>
  <translation>Le champ {field} des tiges n’est pas en mètres, et n’est pas utilisé. Nommez-le sur le modèle de height_dm.</translation>
</message>
<message>
  <source>The surface has {surface} rows and columns, but the labels have {labels}.</source>
  <translation>La surface a {surface} lignes et colonnes, mais les étiquettes en ont {labels}.</translation>
</message>
<message>
  <source>The surface holds nothing but nodata.</source>
  <translation>La surface ne contient que des pixels sans donnée.</translation>
</message>
<message>
  <source>The table of equations has no row for: {names}.</source>
  <translation>La table des équations n’a pas de ligne pour : {names}.</translation>
</message>
<message>
  <source>The terrain is estimated from the surface model, in cells of {cell:.2g} m. Ground shows near {share:.0%} of it; elsewhere it is a guess.</source>
  <translation>Le terrain est estimé d’après le modèle de surface, en cellules de {cell:.2g} m. Le sol apparaît à proximité sur {share:.0%} de la zone ; ailleurs, il n’est que supposé.</translation>
</message>
<message>
  <source>The trees are evenly spaced, and there that does better than the crown network.</source>
  <translation>Les arbres sont régulièrement espacés, et cela réussit alors mieux que le réseau de neurones.</translation>
</message>
<message>
  <source>The trees are those of {layer}.</source>
  <translation>Les arbres sont ceux de {layer}.</translation>
</message>
<message>
  <source>The trees grew more than a forest can. Check the unit of the heights.</source>
  <translation>Les arbres ont poussé plus qu'une forêt ne le peut. Vérifiez l'unité des hauteurs.</translation>
</message>
<message>
  <source>The trees in each zone, and how many of them are doubtful</source>
  <translation>Les arbres de chaque zone, et combien d’entre eux sont douteux</translation>
</message>
<message>
  <source>The trees in {image}, found with no samples, as Map crowns finds them.</source>
  <translation>Les arbres de {image}, repérés sans échantillons, comme le fait « Cartographier les houppiers ».</translation>
</message>
<message>
  <source>The trees in {name} do not match those in the image at any shift of up to {reach:g} m, so the heights are used as they lie. Check that both show the same place and year, or map from one alone.</source>
  <translation>Les arbres de {name} ne correspondent à ceux de l'image pour aucun décalage jusqu'à {reach:g} m ; les hauteurs sont donc utilisées telles quelles. Vérifiez que les deux montrent le même lieu la même année, ou n'en utilisez qu'un.</translation>
</message>
<message>
  <source>The trees vary in size and spacing, and the crown network finds those sampled. Its crowns are counted where they have the samples' colour.</source>
  <translation>La taille et l’espacement des arbres varient, et le réseau de neurones retrouve ceux des échantillons. Ses houppiers sont comptés lorsqu’ils ont la couleur des échantillons.</translation>
</message>
<message>
  <source>The trees vary in size, so these are the crown network's crowns that have the samples' colour. Where a sample and the network disagree, the sample is followed.</source>
  <translation>La taille des arbres varie ; ce sont donc les houppiers du réseau de neurones qui ont la couleur des échantillons. En cas de désaccord entre un échantillon et le réseau, l’échantillon l’emporte.</translation>
</message>
<message>
  <source>The trees' classes are taken from the field {field}.</source>
  <translation>Les classes des arbres sont tirées du champ {field}.</translation>
</message>
<message>
  <source>The unweighted distance sets rare targets apart and lumps the rest together.</source>
  <translation>La distance non pondérée isole les cibles rares et confond le reste.</translation>
</message>
<message>
  <source>The volume of the classes in {layer} is {text}.</source>
  <translation>Le volume des classes de {layer} est {text}.</translation>
</message>
<message>
  <source>The volumes imply a form factor of {form:.3g}, where about 0.5 is usual. An equation has to give m³ from DBH in cm and height in metres.</source>
  <translation>Les volumes impliquent un coefficient de forme de {form:.3g}, quand 0,5 est courant. Une équation doit donner des m³ à partir du DHP en cm et de la hauteur en mètres.</translation>
</message>
<message>
  <source>The whole area</source>
  <translation>L’ensemble de la zone</translation>
</message>
<message>
  <source>The width of a middling crown. On a raster with no CRS it is in map units.</source>
  <translation>La largeur d’un houppier moyen. Sur un raster sans SCR, elle est en unités de carte.</translation>
</message>
<message>
  <source>The zones layer holds the other zones.</source>
  <translation>Les autres zones figurent dans la couche des zones.</translation>
</message>
<message>
  <source>The {count:,} trees nearest the middle.</source>
  <translation>Les {count} arbres les plus proches du centre.</translation>
</message>
<message>
  <source>There are at least {count:,} ISOLs. Work on one part of the area at a time.</source>
  <translation>Il y a au moins {count} ISOL. Traitez la zone par parties.</translation>
</message>
<message>
  <source>There are no earlier trees to compare in {before}.</source>
  <translation>Il n'y a aucun arbre à comparer dans {before}.</translation>
</message>
<message>
  <source>There are no samples of '{name}', so trees of every kind are counted.</source>
  <translation>Il n’y a aucun échantillon de « {name} » ; les arbres de toutes sortes sont donc comptés.</translation>
</message>
<message>
  <source>There are no samples, so no model is saved.</source>
  <translation>Il n’y a pas d’échantillons : aucun modèle n’est donc enregistré.</translation>
</message>
<message>
  <source>There are {plots} plots and {values} values; give one for each.</source>
  <translation>Il y a {plots} placettes et {values} valeurs ; donnez-en une pour chacune.</translation>
</message>
<message>
  <source>There is a crown here already. Split it, or hold Shift to take its ground.</source>
  <translation>Il y a déjà un houppier ici. Divisez-le, ou maintenez Maj pour lui prendre la place.</translation>
</message>
<message>
  <source>There is no class '{name}'; the classes are: {classes}.</source>
  <translation>Il n’y a pas de classe « {name} » ; les classes sont : {classes}.</translation>
</message>
<message>
  <source>There is no crown here to delete.</source>
  <translation>Il n’y a ici aucun houppier à supprimer.</translation>
</message>
<message>
  <source>There is no crown here. Add it first, or click another.</source>
  <translation>Il n’y a pas de houppier ici. Ajoutez-le d’abord, ou cliquez sur un autre.</translation>
</message>
<message>
  <source>There is no file at {path}.</source>
  <translation>Il n’y a pas de fichier à l’emplacement {path}.</translation>
</message>
<message>
  <source>There is no file, folder or layer {name}.</source>
  <translation>Il n’existe aucun fichier, dossier ou couche {name}.</translation>
</message>
<message>
  <source>There is no height class {number}; the classes run from 1 to {last}.</source>
  <translation>Il n’y a pas de classe de hauteur {number} ; les classes vont de 1 à {last}.</translation>
</message>
<message>
  <source>These bands do not tell dead trees from living ones, so none has died.</source>
  <translation>Ces bandes ne distinguent pas les arbres morts des vivants ; aucun n'est donc déclaré mort.</translation>
</message>
<message>
  <source>These classes have one sample, or all their samples in one place, so they could not be checked: {classes}. Add samples of them elsewhere.</source>
  <translation>Ces classes n’ont qu’un échantillon, ou tous leurs échantillons au même endroit, et n’ont donc pas pu être vérifiées : {classes}. Ajoutez-en des échantillons ailleurs.</translation>
</message>
<message>
  <source>These heights suit a watershed, which works on pixels of {size:.3g} m.</source>
  <translation>Ces hauteurs se prêtent à une ligne de partage des eaux, calculée sur des pixels de {size:.3g} m.</translation>
</message>
<message>
  <source>These look like elevations, in which too little ground shows; subtract the terrain first. If they are heights in another unit, set it.</source>
  <translation>Ces valeurs ressemblent à des altitudes, où le sol apparaît trop peu ; soustrayez d’abord le terrain. Si ce sont des hauteurs dans une autre unité, indiquez-la.</translation>
</message>
<message>
  <source>These tables count the marked clusters. A cluster may hold several trees, and a tree may have no cluster, so they are not the accuracy of the count.</source>
  <translation>Ces matrices comptent les agrégats marqués. Un agrégat peut contenir plusieurs arbres, et un arbre peut n’avoir aucun agrégat : elles ne donnent donc pas l’exactitude du comptage.</translation>
</message>
<message>
  <source>These tables count the pixels in the samples, not trees, so they are not the accuracy of a count. Every pixel can be right while touching crowns are counted as one.</source>
  <translation>Ces matrices comptent les pixels des échantillons, et non des arbres : elles ne donnent donc pas l’exactitude d’un comptage. Tous les pixels peuvent être bien classés alors que des houppiers jointifs comptent pour un seul.</translation>
</message>
<message>
  <source>They are ranked by rising score, so the least compact come first.</source>
  <translation>Ils sont classés par score croissant : les moins compacts viennent en premier.</translation>
</message>
<message>
  <source>They are ranked by rising sum, as in the paper's tables, so small ones come first.</source>
  <translation>Ils sont classés par somme croissante, comme dans les tableaux de l’article : les plus petits viennent en premier.</translation>
</message>
<message>
  <source>They come through unchanged, with their ids and your own fields, and no new crown overlaps them.</source>
  <translation>Ils sont repris tels quels, avec leurs identifiants et vos propres champs, et aucun nouveau houppier ne les chevauche.</translation>
</message>
<message>
  <source>Third quarter</source>
  <translation>Troisième quart</translation>
</message>
<message>
  <source>This format changes the values; use .tif.</source>
  <translation>Ce format modifie les valeurs ; utilisez .tif.</translation>
</message>
<message>
  <source>this format loses features; use .gpkg</source>
  <translation>ce format perd des entités ; utilisez .gpkg</translation>
</message>
<message>
  <source>this format made no such file; use .gpkg</source>
  <translation>ce format n’a pas produit ce fichier ; utilisez .gpkg</translation>
</message>
<message>
  <source>This is the middle of the image.</source>
  <translation>Voici le centre de l’image.</translation>
</message>
<message>
  <source>This is the part of the image around the first target sample.</source>
  <translation>Il s’agit de la partie de l’image qui entoure le premier échantillon de la classe à compter.</translation>
</message>
<message>
  <source>This needs the Python library {module}, which could not be loaded ({cause}).</source>
  <translation>Cette fonction nécessite la bibliothèque Python {module}, qui n’a pas pu être chargée ({cause}).</translation>
</message>
<message>
  <source>This place cannot be reprojected; check the CRS of the layers.</source>
  <translation>Cet endroit ne peut pas être reprojeté ; vérifiez le SCR des couches.</translation>
</message>
<message>
  <source>This project was reviewed in a newer Crownwise. Update it.</source>
  <translation>Ce projet a été révisé avec une version plus récente de Crownwise. Mettez l’extension à jour.</translation>
</message>
<message>
  <source>This result cannot be shown</source>
  <translation>Ce résultat ne peut pas être affiché</translation>
</message>
<message>
  <source>This run</source>
  <translation>Cette exécution</translation>
</message>
<message>
  <source>This run gave no warning.</source>
  <translation>Ce traitement n’a donné aucun avertissement.</translation>
</message>
<message>
  <source>This would take about {needed:,.1f} GB of memory, and the limit is {limit:g} GB. {advice} If this computer has the memory, raise the limit with the environment variable {variable}.</source>
  <translation>Il faudrait environ {needed:.1f} Go de mémoire, et la limite est de {limit:g} Go. {advice} Si cet ordinateur a assez de mémoire, relevez la limite avec la variable d’environnement {variable}.</translation>
</message>
<message>
  <source>Those of the other stands also assume that they differ from the line no more than the stands with plots do.</source>
  <translation>Ceux des autres peuplements supposent en outre qu’ils ne s’écartent pas plus de la droite que les peuplements à placettes.</translation>
</message>
<message>
  <source>Threads (0 = one for each core)</source>
  <translation>Fils d’exécution (0 = un par cœur)</translation>
</message>
<message>
  <source>Threshold</source>
  <translation>Seuil</translation>
</message>
<message>
  <source>Threshold on the breaks</source>
  <translation>Seuil sur les ruptures</translation>
</message>
<message>
  <source>Threshold on the breaks: {count}</source>
  <translation>Seuil sur les ruptures : {count}</translation>
</message>
<message>
  <source>threshold {count}</source>
  <translation>seuil {count}</translation>
</message>
<message>
  <source>Tile size in pixels</source>
  <translation>Taille des tuiles en pixels</translation>
</message>
<message>
  <source>Tiles in another CRS are reprojected, with their elevations as they are</source>
  <translation>Les dalles d’un autre SCR sont reprojetées, sans modifier leurs altitudes</translation>
</message>
<message>
  <source>Tiles read: {tiles:,} of {listed:,}, with {points:,} points.</source>
  <translation>Dalles lues : {tiles} sur {listed}, soit {points} points.</translation>
</message>
<message>
  <source>Tiles whose points lie far from their bounds and from the others are left out</source>
  <translation>Les dalles dont les points sont loin de leur emprise et des autres dalles sont écartées</translation>
</message>
<message>
  <source>Tiles with another CRS or none lie far from the others, and are left out</source>
  <translation>Des dalles sans SCR ou d’un autre SCR sont loin des autres, et sont ignorées</translation>
</message>
<message>
  <source>Tiles with no CRS are taken to have that of the others</source>
  <translation>Les dalles sans SCR sont supposées avoir celui des autres</translation>
</message>
<message>
  <source>Tiles with wrong bounds in their headers are placed by their points</source>
  <translation>Les dalles dont l’en-tête donne une emprise fausse sont placées d’après leurs points</translation>
</message>
<message>
  <source>Title of the report</source>
  <translation>Titre du rapport</translation>
</message>
<message>
  <source>To be cut, an edge is this many deviations longer than their mean.</source>
  <translation>Pour être coupée, une arête doit dépasser leur moyenne de ce nombre d’écarts types.</translation>
</message>
<message>
  <source>To join crowns, drag across two or more of them.</source>
  <translation>Pour réunir des houppiers, faites glisser la souris sur au moins deux d’entre eux.</translation>
</message>
<message>
  <source>To leave out what is not tree, give the raster that the ISOLs came from.</source>
  <translation>Pour écarter ce qui n’est pas un arbre, donnez le raster dont les ISOL sont issus.</translation>
</message>
<message>
  <source>To split a crown, drag a line across it.</source>
  <translation>Pour diviser un houppier, tracez une ligne en travers.</translation>
</message>
<message>
  <source>Too few clusters are marked for a discriminant ({trees} trees and {others} others; it takes {fewest} of each). A size and shape rule was used instead: a tree is a compact cluster of {smallest:,g} to {largest:,g} m².</source>
  <translation>Trop peu d’agrégats sont marqués pour une analyse discriminante (arbres : {trees}, autres : {others} ; il en faut {fewest} de chaque). Une règle de taille et de forme a été appliquée à la place : un arbre est un agrégat compact de {smallest:g} à {largest:g} m².</translation>
</message>
<message>
  <source>Too few clusters were marked, so a size and shape rule was used.</source>
  <translation>Trop peu d’agrégats étant marqués, une règle de taille et de forme a été appliquée.</translation>
</message>
<message>
  <source>Too few plots: {count} can be used, and it takes at least {fewest}.</source>
  <translation>Trop peu de placettes : {count} sont utilisables, et il en faut au moins {fewest}.</translation>
</message>
<message>
  <source>Too few trees</source>
  <translation>Trop peu d’arbres</translation>
</message>
<message>
  <source>Too few trees stand near them to try the crown network on.</source>
  <translation>Il y a trop peu d’arbres à proximité pour essayer le réseau de neurones.</translation>
</message>
<message>
  <source>Too little ground shows in the surface model to tell growth from a change of datum, so only losses are found. For growth, give canopy height models.</source>
  <translation>Le modèle de surface montre trop peu de sol pour distinguer la croissance d'un changement de référence altimétrique ; seules les pertes sont trouvées. Pour la croissance, donnez des modèles de hauteur de canopée.</translation>
</message>
<message>
  <source>Too little ground shows, so crowns get no height.</source>
  <translation>Le sol apparaît trop peu ; les houppiers n’ont donc pas de hauteur.</translation>
</message>
<message>
  <source>Top height is the mean of the 100 tallest trees per hectare. Mean DBH is that of the stem of mean basal area.</source>
  <translation>La hauteur dominante est la moyenne des 100 plus grands arbres à l’hectare. Le DHP moyen est celui de la tige de surface terrière moyenne.</translation>
</message>
<message>
  <source>Top height, m</source>
  <translation>Hauteur dominante, m</translation>
</message>
<message>
  <source>Total</source>
  <translation>Total</translation>
</message>
<message>
  <source>Totals are of the part with data.</source>
  <translation>Les totaux portent sur la partie avec données.</translation>
</message>
<message>
  <source>Totals by stand</source>
  <translation>Totaux par peuplement</translation>
</message>
<message>
  <source>train,fine-tune,transfer learning,neural network,model,ITC,corrections</source>
  <translation>entraîner,affiner,apprentissage par transfert,réseau de neurones,modèle,ITC,corrections</translation>
</message>
<message>
  <source>Tree</source>
  <translation>Arbre</translation>
</message>
<message>
  <source>tree</source>
  <translation>arbre</translation>
</message>
<message>
  <source>Tree count</source>
  <translation>Comptage des arbres</translation>
</message>
<message>
  <source>Tree count report</source>
  <translation>Rapport de comptage des arbres</translation>
</message>
<message>
  <source>tree detection,stem density,stocking,orchard,plantation,fruit,palm,RGB,drone,UAV,street trees,neural network,tree tops,orthophoto,orthomosaic,aerial image</source>
  <translation>détection d’arbres,densité de tiges,dénombrement,verger,plantation,fruit,palmier,RVB,drone,arbres urbains,réseau de neurones,cimes,orthophoto,orthomosaïque,image aérienne</translation>
</message>
<message>
  <source>Tree list</source>
  <translation>Liste des arbres</translation>
</message>
<message>
  <source>Tree tops</source>
  <translation>Apex des arbres</translation>
</message>
<message>
  <source>Treeless ground alone would teach the network that nothing is a tree. Add a raster with {least} crowns or more; those of Map crowns will do where they are right.</source>
  <translation>Un terrain sans arbre, à lui seul, apprendrait au réseau que rien n’est un arbre. Ajoutez un raster avec au moins {least} houppiers ; ceux de « Cartographier les houppiers » conviennent là où ils sont justes.</translation>
</message>
<message>
  <source>Treeless rasters</source>
  <translation>Rasters sans arbre</translation>
</message>
<message>
  <source>Trees</source>
  <translation>Arbres</translation>
</message>
<message>
  <source>Trees /ha</source>
  <translation>Arbres /ha</translation>
</message>
<message>
  <source>Trees have to be all polygons or all single points.</source>
  <translation>Les arbres doivent être tous des polygones ou tous des points simples.</translation>
</message>
<message>
  <source>Trees in no stand: {count:,}.</source>
  <translation>Arbres hors de tout peuplement : {count}.</translation>
</message>
<message>
  <source>Trees in the very place of another, which may be duplicates: {count:,}.</source>
  <translation>Arbres situés exactement au même endroit qu’un autre, peut-être des doublons : {count}.</translation>
</message>
<message>
  <source>Trees in {image}</source>
  <translation>Arbres de {image}</translation>
</message>
<message>
  <source>Trees lower than the lowest canopy, which may be no trees: {count:,}.</source>
  <translation>Arbres plus bas que la hauteur minimale de la canopée, qui n’en sont peut-être pas : {count}.</translation>
</message>
<message>
  <source>Trees of up to {height:.0f} m are far taller than is likely here (trees {ids}). Look for wires, masts or cliffs, or heights in feet.</source>
  <translation>Des arbres atteignant {height:.0f} m sont bien plus hauts que ce qui est probable ici (arbres {ids}). Cherchez des câbles, des pylônes, des falaises ou des hauteurs en pieds.</translation>
</message>
<message>
  <source>Trees of {low:.1f} to {high:.1f} m, in {area:,.2f} ha.</source>
  <translation>Arbres de {low:.1f} à {high:.1f} m, sur {area:.2f} ha.</translation>
</message>
<message>
  <source>Trees off the data, which are listed but not counted per hectare: {count:,}.</source>
  <translation>Arbres hors des données, listés mais non comptés à l’hectare : {count}.</translation>
</message>
<message>
  <source>Trees on the samples. The method learnt from these very places, so expect it to do worse elsewhere.</source>
  <translation>Arbres trouvés sur les échantillons. La méthode a appris sur ces endroits mêmes : attendez-vous à moins bien ailleurs.</translation>
</message>
<message>
  <source>Trees per hectare</source>
  <translation>Tiges à l’hectare</translation>
</message>
<message>
  <source>Trees start at {height:g} m.</source>
  <translation>Les arbres commencent à {height:g} m.</translation>
</message>
<message>
  <source>Trees with no crown size: {count:,}. Give crowns, or a field of diameters.</source>
  <translation>Arbres sans taille de houppier : {count}. Donnez des houppiers, ou un champ de diamètres.</translation>
</message>
<message>
  <source>Trees with no DBH count as average.</source>
  <translation>Les arbres sans DHP comptent comme des arbres moyens.</translation>
</message>
<message>
  <source>Trees with no height: {count:,}. Give canopy heights, or a field of heights.</source>
  <translation>Arbres sans hauteur : {count}. Donnez des hauteurs de canopée, ou un champ de hauteurs.</translation>
</message>
<message>
  <source>Trees, a stand table and a report, from a LAS or LAZ file</source>
  <translation>Des arbres, un tableau des peuplements et un rapport, à partir d’un fichier LAS ou LAZ</translation>
</message>
<message>
  <source>treetop,local maxima,tree detection,ITD,CHM,ALS,laser,tree tops</source>
  <translation>apex,cime,maxima locaux,détection d’arbres,ITD,MHC,MNH,CHM,ALS,laser,cimes</translation>
</message>
<message>
  <source>Turns crowns or tree points into a tree list, a stand table, a stock table, canopy gaps and a report for the client. The trees can come from any tool; with canopy heights alone, you get cover and gaps.
With canopy heights or a field of heights, each crown gets a DBH, a volume and a biomass. Choose the region and the kind of forest, unless the trees have species. Your own volume equations and prices are under Advanced. A value that cannot be known is left empty, and the note field says why.
A map shows only the trees that can be seen from above. Add field plots and their stems to get the true stems, basal area, volume and biomass, with 95% intervals. Three plots in a stand give it an interval of its own. Plots may be concentric or relascope plots, and stems may be tallied by class.
To get a table in a spreadsheet, save it as .xlsx or .csv.</source>
  <translation>Tire de houppiers ou de points d’arbres une liste des arbres, un tableau des peuplements, une table de stock, les trouées et un rapport pour le client. Les arbres peuvent venir de n’importe quel outil ; les hauteurs de canopée seules donnent le couvert et les trouées.
Avec des hauteurs de canopée ou un champ de hauteurs, chaque houppier reçoit un DHP, un volume et une biomasse. Choisissez la région et le type de forêt, sauf si les arbres ont une essence. Vos propres tarifs de cubage et vos prix sont dans les paramètres avancés. Une valeur inconnue reste vide, et le champ note dit pourquoi.
Une carte ne montre que les arbres visibles du dessus. Ajoutez des placettes et leurs tiges pour obtenir les vrais nombre de tiges, surface terrière, volume et biomasse, avec des intervalles à 95 %. Trois placettes dans un peuplement lui donnent son propre intervalle. Les placettes peuvent être concentriques ou relascopiques, et les tiges comptées par classe.
Pour obtenir un tableau dans un tableur, enregistrez-le en .xlsx ou .csv.</translation>
</message>
<message>
  <source>Two channels cannot tell the main scattering, so it is left empty.</source>
  <translation>Deux canaux ne permettent pas de connaître la diffusion dominante ; elle reste donc vide.</translation>
</message>
<message>
  <source>Two tops near each other are one crown unless the canopy falls this far between them; less is asked of small trees. With 0, only the window counts.</source>
  <translation>Deux apex proches forment un seul houppier, sauf si la canopée se creuse d’autant entre eux ; il en faut moins pour les petits arbres. Avec 0, seule la fenêtre compte.</translation>
</message>
<message>
  <source>Type a class in the box on the toolbar first.</source>
  <translation>Saisissez d’abord une classe dans la case de la barre d’outils.</translation>
</message>
<message>
  <source>Type or choose a class, and click its crowns. Right-click for an unsure one.</source>
  <translation>Saisissez ou choisissez une classe, et cliquez sur ses houppiers. Un clic droit mène à un houppier incertain.</translation>
</message>
<message>
  <source>Typical crown diameter in metres (0 = estimate)</source>
  <translation>Diamètre typique de houppier en mètres (0 = estimer)</translation>
</message>
<message>
  <source>Undo the outlined group's last merge; a single ISOL is no crown (R)</source>
  <translation>Défaire la dernière fusion du groupe entouré ; un ISOL seul n’est alors pas un houppier (R)</translation>
</message>
<message>
  <source>Unflagged noise was removed. Points above: {high:,}. Below: {low:,}.</source>
  <translation>Du bruit non marqué a été retiré. Points au-dessus : {high}. En dessous : {low}.</translation>
</message>
<message>
  <source>Unit of DBH</source>
  <translation>Unité du DHP</translation>
</message>
<message>
  <source>Unit of the heights</source>
  <translation>Unité des hauteurs</translation>
</message>
<message>
  <source>Unless an equation was given, a mapped tree's biomass is that of Jucker et al. (2017), and a field stem's that of Chave et al. (2014).</source>
  <translation>À défaut d’équation fournie, la biomasse d’un arbre cartographié est celle de Jucker et al. (2017), et celle d’une tige mesurée celle de Chave et al. (2014).</translation>
</message>
<message>
  <source>Unsure</source>
  <translation>Incertains</translation>
</message>
<message>
  <source>Untick this for the plain highest return in each pixel.</source>
  <translation>Décochez pour garder simplement l’écho le plus haut de chaque pixel.</translation>
</message>
<message>
  <source>Untick this for the published method, whose outlines follow the cells.</source>
  <translation>Décochez pour la méthode publiée, dont les contours suivent les cellules.</translation>
</message>
<message>
  <source>Untick this if canopy heights are mistaken for a surface model.</source>
  <translation>Décochez si des hauteurs de canopée sont prises à tort pour un modèle de surface.</translation>
</message>
<message>
  <source>Untick this if class 2 is wrong, and the ground is found everywhere.</source>
  <translation>Décochez si la classe 2 est fausse : le sol est alors recherché partout.</translation>
</message>
<message>
  <source>Untick this if slender trees that stand alone lose their tops.</source>
  <translation>Décochez si des arbres élancés et isolés perdent leur apex.</translation>
</message>
<message>
  <source>Untick this to write the files only.</source>
  <translation>Décochez pour n’écrire que les fichiers.</translation>
</message>
<message>
  <source>Up to the threshold</source>
  <translation>Jusqu’au seuil</translation>
</message>
<message>
  <source>Up to {high:g} m</source>
  <translation>Jusqu’à {high:g} m</translation>
</message>
<message>
  <source>Use a smaller image.</source>
  <translation>Utilisez une image plus petite.</translation>
</message>
<message>
  <source>Use smaller cells.</source>
  <translation>Utilisez des cellules plus petites.</translation>
</message>
<message>
  <source>Use the ground class where there is one</source>
  <translation>Utiliser la classe sol là où elle existe</translation>
</message>
<message>
  <source>Used when both layers are points.</source>
  <translation>Sert lorsque les deux couches sont des points.</translation>
</message>
<message>
  <source>Used when no raster is given. 0 takes the pixels that the outlines follow.</source>
  <translation>Sert en l’absence de raster. 0 reprend les pixels que suivent les contours.</translation>
</message>
<message>
  <source>Used when the number is 0. A higher value gives more classes.</source>
  <translation>Sert lorsque le nombre vaut 0. Une valeur plus forte donne plus de classes.</translation>
</message>
<message>
  <source>Used with samples.</source>
  <translation>Utilisées avec des échantillons.</translation>
</message>
<message>
  <source>validation,evaluation,precision,recall,F1,IoU,ground truth,reference,ITC</source>
  <translation>validation,évaluation,précision,rappel,F1,IoU,vérité terrain,référence,ITC</translation>
</message>
<message>
  <source>Value</source>
  <translation>Valeur</translation>
</message>
<message>
  <source>Value {value}: {name}</source>
  <translation>Valeur {value} : {name}</translation>
</message>
<message>
  <source>Values</source>
  <translation>Valeurs</translation>
</message>
<message>
  <source>Values at or below this are shade or ground. If not set: deep shade on an image, 2 m on canopy heights, and none on a surface model.</source>
  <translation>Les valeurs inférieures ou égales à ce seuil sont de l’ombre ou du sol. Par défaut : l’ombre profonde sur une image, 2 m sur un modèle de hauteur de canopée, aucun sur un modèle de surface.</translation>
</message>
<message>
  <source>Values of the status field, between commas. Words such as dead need none.</source>
  <translation>Valeurs du champ d’état, séparées par des virgules. Inutile pour des mots comme mort ou dead.</translation>
</message>
<message>
  <source>Variables</source>
  <translation>Variables</translation>
</message>
<message>
  <source>Variance explained, %</source>
  <translation>Variance expliquée, %</translation>
</message>
<message>
  <source>varying by {length:.1f} m</source>
  <translation>avec une variation de {length:.1f} m</translation>
</message>
<message>
  <source>Verdicts that gave way to crowns that you edited or deleted: {count}.</source>
  <translation>Verdicts écartés au profit de houppiers que vous avez modifiés ou supprimés : {count}.</translation>
</message>
<message>
  <source>Visible trees only: no field plots.</source>
  <translation>Arbres visibles seulement : pas de placettes.</translation>
</message>
<message>
  <source>Volume died, m³</source>
  <translation>Volume mort, m³</translation>
</message>
<message>
  <source>Volume equation</source>
  <translation>Tarif de cubage</translation>
</message>
<message>
  <source>Volume follows the equations that were given.</source>
  <translation>Le volume suit les équations fournies.</translation>
</message>
<message>
  <source>Volume is basal area × height × a form factor of {values}.</source>
  <translation>Le volume est la surface terrière × la hauteur × un coefficient de forme de {values}.</translation>
</message>
<message>
  <source>Volume lost, m³</source>
  <translation>Volume perdu, m³</translation>
</message>
<message>
  <source>volume {percent:.0f}%</source>
  <translation>volume {percent:.0f} %</translation>
</message>
<message>
  <source>Volume, biomass or any other measured value, from LAZ tiles and field plots</source>
  <translation>Le volume, la biomasse ou toute autre valeur mesurée, d’après des dalles LAZ et des placettes</translation>
</message>
<message>
  <source>Volume, m³</source>
  <translation>Volume, m³</translation>
</message>
<message>
  <source>Volume, m³/ha</source>
  <translation>Volume, m³/ha</translation>
</message>
<message>
  <source>volume,stock table,value,relascope,prism,species,stand table,tree list,stems per hectare,basal area,biomass,DBH,top height,canopy cover,gaps,field plots,cruise,double sampling,carbon,AGB</source>
  <translation>volume,table de stock,valeur,relascope,prisme,essence,tableau des peuplements,liste des arbres,tiges à l’hectare,surface terrière,biomasse,DHP,diamètre,hauteur dominante,couvert,trouées,placettes,dendrométrie,double échantillonnage,carbone,biomasse aérienne</translation>
</message>
<message>
  <source>Volume: {volume:,.1f} m³.</source>
  <translation>Volume : {volume:,.1f} m³.</translation>
</message>
<message>
  <source>Voronoi,Thiessen,point pattern,density,hotspot,likelihood,stems,point clusters,Magnussen,Wulder</source>
  <translation>Voronoï,Thiessen,semis de points,densité,point chaud,vraisemblance,tiges,agrégats de points,Magnussen,Wulder</translation>
</message>
<message>
  <source>Wait for the run that is under way, or cancel it.</source>
  <translation>Attendez la fin de l’exécution en cours, ou annulez-la.</translation>
</message>
<message>
  <source>Warnings</source>
  <translation>Avertissements</translation>
</message>
<message>
  <source>Watch the ratio of two parameters.</source>
  <translation>Surveille le rapport de deux paramètres.</translation>
</message>
<message>
  <source>Weights the two biomass equations, stand by stand.</source>
  <translation>Pondère les deux équations de biomasse, peuplement par peuplement.</translation>
</message>
<message>
  <source>What came from {host} is not the expected file, as its checksum differs. The network may want you to sign in first.</source>
  <translation>Ce qui est arrivé de {host} n’est pas le fichier attendu, car sa somme de contrôle diffère. Le réseau vous demande peut-être de vous identifier d’abord.</translation>
</message>
<message>
  <source>What class_p means</source>
  <translation>Ce que signifie class_p</translation>
</message>
<message>
  <source>What the discriminant judges clusters by. Gleason's result used the first three. The report compares the choices.</source>
  <translation>Ce d’après quoi la fonction discriminante juge les agrégats. Le résultat de Gleason utilisait les trois premières mesures. Le rapport compare les choix.</translation>
</message>
<message>
  <source>What the raster holds</source>
  <translation>Contenu du raster</translation>
</message>
<message>
  <source>What the terms mean</source>
  <translation>Sens des termes</translation>
</message>
<message>
  <source>What to map. For the stands' totals to hold, it is a value per hectare.</source>
  <translation>Ce qu’il faut cartographier. Pour que les totaux des peuplements aient un sens, c’est une valeur à l’hectare.</translation>
</message>
<message>
  <source>What was assumed</source>
  <translation>Hypothèses</translation>
</message>
<message>
  <source>Where merging stopped</source>
  <translation>Où la fusion s’est arrêtée</translation>
</message>
<message>
  <source>Where the canopy heights are lower, the ground is open.</source>
  <translation>Là où les hauteurs de canopée sont inférieures, le sol est découvert.</translation>
</message>
<message>
  <source>Where the crowns are complete. If not set: the crowns and the gaps between.</source>
  <translation>Là où les houppiers sont complets. Par défaut : les houppiers et les vides entre eux.</translation>
</message>
<message>
  <source>Where the crowns to keep are complete. No other crown is mapped there.</source>
  <translation>Là où les houppiers à conserver sont au complet. Aucun autre houppier n’y est cartographié.</translation>
</message>
<message>
  <source>Where there are heights, nothing lower is a tree. Lower it for a young plantation.</source>
  <translation>S’il y a des hauteurs, rien de plus bas n’est un arbre. Abaissez-la pour une jeune plantation.</translation>
</message>
<message>
  <source>Whether the taught model was kept</source>
  <translation>Modèle appris conservé ou non</translation>
</message>
<message>
  <source>Whole area</source>
  <translation>Zone entière</translation>
</message>
<message>
  <source>Why trees are unsure</source>
  <translation>Pourquoi des arbres sont incertains</translation>
</message>
<message>
  <source>Widest gap closed: {value:.3g} m</source>
  <translation>Plus large brèche fermée : {value:.3g} m</translation>
</message>
<message>
  <source>Widest gap to close in metres</source>
  <translation>Plus large brèche à fermer en mètres</translation>
</message>
<message>
  <source>Width of the DBH classes in cm</source>
  <translation>Largeur des classes de DHP en cm</translation>
</message>
<message>
  <source>Window radius in metres</source>
  <translation>Rayon de la fenêtre en mètres</translation>
</message>
<message>
  <source>With 0, a point stands for the one pixel under it.</source>
  <translation>Avec 0, un point représente le seul pixel qu’il recouvre.</translation>
</message>
<message>
  <source>With 0, merging stops wherever it would join clearly different classes.</source>
  <translation>Avec 0, la fusion s’arrête partout où elle réunirait des classes nettement différentes.</translation>
</message>
<message>
  <source>With 0: one for every 200 pixels, at least 100 and at most 2,000.</source>
  <translation>Avec 0 : un pour 200 pixels, au moins 100 et au plus 2 000.</translation>
</message>
<message>
  <source>With closing, smooth the clusters</source>
  <translation>Avec la fermeture, lisser les agrégats</translation>
</message>
<message>
  <source>With data, ha</source>
  <translation>Avec données, ha</translation>
</message>
<message>
  <source>With fewer than 19 simulations, p cannot reach 0.05.</source>
  <translation>Avec moins de 19 simulations, p ne peut pas descendre à 0,05.</translation>
</message>
<message>
  <source>With no equation, a stem's volume is its basal area × its height × this.</source>
  <translation>Sans équation, le volume d’une tige est sa surface terrière × sa hauteur × ce coefficient.</translation>
</message>
<message>
  <source>With no field plots, the stems serve only to fit the DBH curve.</source>
  <translation>Sans placettes, les tiges ne servent qu’à ajuster la courbe du DHP.</translation>
</message>
<message>
  <source>With no image or heights, ISOLs are merged by their shapes alone.</source>
  <translation>Sans image ni hauteurs, les ISOL sont fusionnés d’après leur seule forme.</translation>
</message>
<message>
  <source>With no plots and no model, only the metrics are written.</source>
  <translation>Sans placettes ni modèle, seules les métriques sont écrites.</translation>
</message>
<message>
  <source>With no samples, crowns are alive or dead. A leafless tree looks dead.</source>
  <translation>Sans échantillons, les houppiers sont vivants ou morts. Un arbre sans feuilles paraît mort.</translation>
</message>
<message>
  <source>With no samples, the crowns that Map crowns finds are counted.</source>
  <translation>Sans échantillons, les houppiers que trouve « Cartographier les houppiers » sont comptés.</translation>
</message>
<message>
  <source>Within a crown</source>
  <translation>Dans un houppier</translation>
</message>
<message>
  <source>Wood density in t/m³</source>
  <translation>Densité du bois en t/m³</translation>
</message>
<message>
  <source>Work on one part of the area at a time.</source>
  <translation>Traitez la zone par parties.</translation>
</message>
<message>
  <source>Work out the curves</source>
  <translation>Calculer les courbes</translation>
</message>
<message>
  <source>Working at {size:.3g} m a pixel.</source>
  <translation>Calcul à {size:.3g} m par pixel.</translation>
</message>
<message>
  <source>Working on the Dask cluster at {address}. Workers: {count}, threads: {total}</source>
  <translation>Calcul sur la grappe Dask à l’adresse {address}. Workers : {count}, fils d’exécution : {total}</translation>
</message>
<message>
  <source>Working out the curves…</source>
  <translation>Calcul des courbes…</translation>
</message>
<message>
  <source>Writes simulated scenes on which to try Crownwise, one subfolder for each job. Each comes with its truth, so you can score a result with Assess accuracy.
Simulated forest is tidier than real forest: expect lower scores on your own data.
Files of your own in the folder are never replaced.</source>
  <translation>Écrit des scènes simulées pour essayer Crownwise, à raison d’un sous-dossier par tâche. Chacune est fournie avec sa vérité terrain, ce qui permet de noter un résultat avec « Évaluer l’exactitude ».
Une forêt simulée est plus régulière qu’une vraie : attendez-vous à des scores plus faibles sur vos propres données.
Vos propres fichiers dans le dossier ne sont jamais remplacés.</translation>
</message>
<message>
  <source>Writing the crowns…</source>
  <translation>Écriture des houppiers…</translation>
</message>
<message>
  <source>Wrote {path}</source>
  <translation>Fichier écrit : {path}</translation>
</message>
<message>
  <source>Yellow rings are trees found with a confidence of 0.8 or more; pink, less.</source>
  <translation>Les cercles jaunes sont les arbres trouvés avec une confiance d’au moins 0,8 ; les roses, avec une confiance moindre.</translation>
</message>
<message>
  <source>Zone</source>
  <translation>Zone</translation>
</message>
<message>
  <source>Zones</source>
  <translation>Zones</translation>
</message>
<message>
  <source>{accuracy:.0%} of the samples were right when left out.</source>
  <translation>{accuracy:.0%} des échantillons étaient justes une fois mis de côté.</translation>
</message>
<message>
  <source>{after} does not match {before} at any shift of up to {reach:g} m, so they are compared as they lie. Unless nearly all has changed, check the georeferencing.</source>
  <translation>{after} ne correspond à {before} pour aucun décalage jusqu'à {reach:g} m ; ils sont donc comparés tels quels. Sauf si presque tout a changé, vérifiez le géoréférencement.</translation>
</message>
<message>
  <source>{after} is a surface model that shows too little ground. Subtract the terrain first.</source>
  <translation>{after} est un modèle de surface qui montre trop peu de sol. Soustrayez d'abord le terrain.</translation>
</message>
<message>
  <source>{after} lies {east:+.2f} m east and {north:+.2f} m north of {before}, and is moved onto it.</source>
  <translation>{after} est à {east:+.2f} m à l'est et {north:+.2f} m au nord de {before}, et y est recalé.</translation>
</message>
<message>
  <source>{area:,.0f} m² of crowns are at cliffs. They are measured from the ground under each tree's top, which is too low if the tree leans out. Check the heights around: {places}.</source>
  <translation>{area:.0f} m² de houppiers bordent des falaises. Ils sont mesurés depuis le sol sous l’apex de chaque arbre, qui est trop bas si l’arbre penche vers le vide. Vérifiez les hauteurs autour de : {places}.</translation>
</message>
<message>
  <source>{area}, and the area that was checked before</source>
  <translation>{area}, et la zone déjà vérifiée</translation>
</message>
<message>
  <source>{before} and {after} do not overlap, or have no data where they do. Check the CRS of both.</source>
  <translation>{before} et {after} ne se recouvrent pas, ou n'ont pas de données là où ils se recouvrent. Vérifiez le SCR des deux.</translation>
</message>
<message>
  <source>{before} and {after} hold the same values, as one flight given twice.</source>
  <translation>{before} et {after} contiennent les mêmes valeurs, comme un même vol donné deux fois.</translation>
</message>
<message>
  <source>{count:,} of the points are drawn.</source>
  <translation>Seuls {count} des points sont dessinés.</translation>
</message>
<message>
  <source>{count:,} of {total:,} pixels have a singular matrix, as single-look data do. Each takes the mean of its 3 × 3 window.</source>
  <translation>{count} pixels sur {total} ont une matrice singulière, comme c’est le cas des données monovue. Chacun prend la moyenne de sa fenêtre de 3 × 3.</translation>
</message>
<message>
  <source>{count:,} pairs of trees are near enough to compare, and the limit is {most:,}. Check the layers' CRS, or use a shorter match distance.</source>
  <translation>{count} paires d’arbres sont assez proches pour être comparées, et la limite est de {most}. Vérifiez le SCR des couches, ou réduisez la distance d’appariement.</translation>
</message>
<message>
  <source>{count} crowns have no heights, and are classified as if of middling height.</source>
  <translation>{count} houppiers n’ont pas de hauteurs, et sont classés comme s’ils étaient de hauteur moyenne.</translation>
</message>
<message>
  <source>{count} of {total} crowns lie outside the image or on nodata, and get no class. If they should not, check the CRS of both.</source>
  <translation>{count} houppiers sur {total} sont hors de l’image ou sur des pixels sans donnée, et n’ont pas de classe. Si ce n’est pas normal, vérifiez le SCR des deux.</translation>
</message>
<message>
  <source>{count} samples lie outside the image or on nodata, and are left out.</source>
  <translation>{count} échantillons sont hors de l’image ou sur des pixels sans donnée, et sont écartés.</translation>
</message>
<message>
  <source>{count} stems are too small to be the crown over them, and are left out.</source>
  <translation>{count} tiges sont trop petites pour être le houppier qui les surmonte, et sont écartées.</translation>
</message>
<message>
  <source>{count} trees in {image}. Right-click false points, left-click missed trees, and count again.</source>
  <translation>{count} arbres dans {image}. Clic droit sur les faux points, clic gauche sur les arbres omis, puis recomptez.</translation>
</message>
<message>
  <source>{folder} holds several matrices. Choose one of these files: {names}.</source>
  <translation>{folder} contient plusieurs matrices. Choisissez l’un de ces fichiers : {names}.</translation>
</message>
<message>
  <source>{image} is an image, and {heights} holds heights. Teach on one kind alone.</source>
  <translation>{image} est une image, et {heights} contient des hauteurs. N’apprenez que sur un seul type.</translation>
</message>
<message>
  <source>{image} is an image, but {heights} holds heights. Compare two images, or two rasters of heights.</source>
  <translation>{image} est une image, mais {heights} contient des hauteurs. Comparez deux images, ou deux rasters de hauteurs.</translation>
</message>
<message>
  <source>{layer} has missing, repeated or unusable values of isol_id, so the ISOLs are numbered anew. The old values are in in_isol_id.</source>
  <translation>{layer} a des valeurs de isol_id manquantes, répétées ou inutilisables ; les ISOL sont donc renumérotés. Les anciennes valeurs sont dans in_isol_id.</translation>
</message>
<message>
  <source>{layer} has more than one row for a class (rows {rows}). Keep one of each.</source>
  <translation>{layer} a plusieurs lignes pour une même classe (lignes {rows}). N’en gardez qu’une.</translation>
</message>
<message>
  <source>{layer} has no crown to learn from in {area}.</source>
  <translation>{layer} n’a aucun houppier sur lequel apprendre dans {area}.</translation>
</message>
<message>
  <source>{layer} has no field '{field}'; its fields are: {fields}.</source>
  <translation>{layer} n’a pas de champ « {field} » ; ses champs sont : {fields}.</translation>
</message>
<message>
  <source>{layer} has no field that is named as DBH is. Choose it with DBH_FIELD.</source>
  <translation>{layer} n’a aucun champ dont le nom évoque un DHP. Choisissez-le avec DBH_FIELD.</translation>
</message>
<message>
  <source>{layer} has no plots.</source>
  <translation>{layer} n’a aucune placette.</translation>
</message>
<message>
  <source>{layer} has no points.</source>
  <translation>{layer} n’a aucun point.</translation>
</message>
<message>
  <source>{layer} has no polygons, or none is selected.</source>
  <translation>{layer} n’a aucun polygone, ou aucun n’est sélectionné.</translation>
</message>
<message>
  <source>{layer} has no polygons, so no examples are used.</source>
  <translation>{layer} n’a aucun polygone ; aucun exemple n’est donc utilisé.</translation>
</message>
<message>
  <source>{layer} has no prices.</source>
  <translation>{layer} n’a aucun prix.</translation>
</message>
<message>
  <source>{layer} has no sample with a class in the field '{field}'.</source>
  <translation>Aucun échantillon de {layer} n’a de classe dans le champ « {field} ».</translation>
</message>
<message>
  <source>{layer} has no samples, or none is selected.</source>
  <translation>{layer} n’a aucun échantillon, ou aucun n’est sélectionné.</translation>
</message>
<message>
  <source>{layer} has no samples, or none is selected. Add some, or run without it.</source>
  <translation>{layer} n’a aucun échantillon, ou aucun n’est sélectionné. Ajoutez-en, ou lancez l’outil sans cette couche.</translation>
</message>
<message>
  <source>{layer} has no stems.</source>
  <translation>{layer} n’a aucune tige.</translation>
</message>
<message>
  <source>{layer} has no trees to classify.</source>
  <translation>{layer} n’a aucun arbre à classer.</translation>
</message>
<message>
  <source>{layer} has no trees to score against.</source>
  <translation>{layer} n’a aucun arbre pouvant servir de référence.</translation>
</message>
<message>
  <source>{layer} has no trees to score.</source>
  <translation>{layer} n’a aucun arbre à évaluer.</translation>
</message>
<message>
  <source>{layer} has no trees.</source>
  <translation>{layer} n’a aucun arbre.</translation>
</message>
<message>
  <source>{layer} has no usable CRS, so its coordinates are taken as they stand.</source>
  <translation>{layer} n’a pas de SCR utilisable ; ses coordonnées sont donc prises telles quelles.</translation>
</message>
<message>
  <source>{layer} has plot centres with no radius (features {ids}). Set PLOT_RADIUS.</source>
  <translation>{layer} a des centres de placette sans rayon (entités {ids}). Renseignez PLOT_RADIUS.</translation>
</message>
<message>
  <source>{layer} has repeated or unusable values of crown_id (features {ids}). Those crowns get new ids, and the old values are in in_crown_id.</source>
  <translation>{layer} a des valeurs de crown_id répétées ou inutilisables (entités {ids}). Ces houppiers reçoivent de nouveaux identifiants, et les anciennes valeurs sont dans in_crown_id.</translation>
</message>
<message>
  <source>{layer} holds both polygons and points. Keep the trees of one kind.</source>
  <translation>{layer} contient à la fois des polygones et des points. Ne gardez que les arbres d’un seul type.</translation>
</message>
<message>
  <source>{layer} holds no equation.</source>
  <translation>{layer} ne contient aucune équation.</translation>
</message>
<message>
  <source>{layer} holds {found}, but {wanted} are needed here.</source>
  <translation>{layer} contient {found}, mais il faut ici {wanted}.</translation>
</message>
<message>
  <source>{layer} is not in degrees as it claims, so its map units are used.</source>
  <translation>{layer} n’est pas en degrés, contrairement à ce que déclare son SCR ; ses unités de carte sont donc utilisées.</translation>
</message>
<message>
  <source>{layer} is read-only. Export it to a GeoPackage, and work on the copy.</source>
  <translation>{layer} est en lecture seule. Exportez la couche en GeoPackage, et travaillez sur la copie.</translation>
</message>
<message>
  <source>{layer} is scored against itself. Choose the true trees as the reference.</source>
  <translation>{layer} est évaluée par rapport à elle-même. Choisissez les vrais arbres comme référence.</translation>
</message>
<message>
  <source>{layer} lacks verdicts that you gave in the break-point dock. Show its curves there, and press this again.</source>
  <translation>Il manque à {layer} des verdicts que vous avez donnés dans le panneau des points de rupture. Affichez-y ses courbes, puis recommencez.</translation>
</message>
<message>
  <source>{layer} names plots that {plots} lacks: {names}.</source>
  <translation>{layer} désigne des placettes absentes de {plots} : {names}.</translation>
</message>
<message>
  <source>{layer} needs the numeric fields {fields}. Make it with “Group pixels into possible trees”.</source>
  <translation>{layer} doit avoir les champs numériques {fields}. Créez cette couche avec « Grouper les pixels en arbres possibles ».</translation>
</message>
<message>
  <source>{layer} refused the change, so nothing was changed.</source>
  <translation>{layer} a refusé la modification ; rien n’a donc été modifié.</translation>
</message>
<message>
  <source>{layer} stays in view, as it has unsaved edits.</source>
  <translation>{layer} reste affichée, car elle a des modifications non enregistrées.</translation>
</message>
<message>
  <source>{layer} stays in view: the new map lacks what you changed meanwhile.</source>
  <translation>{layer} reste affichée : la nouvelle carte n’a pas ce que vous avez modifié entre-temps.</translation>
</message>
<message>
  <source>{layer}: a DBH of up to {dbh:,.0f} cm is kept, but doubted (rows {rows}).</source>
  <translation>{layer} : un DHP atteignant {dbh:,.0f} cm est conservé, mais douteux (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: a plot's only row has no DBH, so the plot is empty (rows {rows}).</source>
  <translation>{layer} : la seule ligne d’une placette n’a pas de DHP, la placette est donc vide (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: features with no geometry were left out (features {ids}).</source>
  <translation>{layer} : les entités sans géométrie ont été écartées (entités {ids}).</translation>
</message>
<message>
  <source>{layer}: few plots have a radius of {radius:g} m (features {ids}). Check that it is in metres, and is no area or code.</source>
  <translation>{layer} : peu de placettes ont un rayon de {radius:g} m (entités {ids}). Vérifiez qu’il est en mètres, et que ce n’est ni une surface ni un code.</translation>
</message>
<message>
  <source>{layer}: height and DBH hardly fit each other, but are kept (rows {rows}).</source>
  <translation>{layer} : la hauteur et le DHP s’accordent mal, mais sont conservés (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: heights that no tree has are read as not measured (rows {rows}).</source>
  <translation>{layer} : les hauteurs qu’aucun arbre n’atteint sont lues comme non mesurées (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: invalid geometries were repaired (features {ids}).</source>
  <translation>{layer} : des géométries invalides ont été réparées (entités {ids}).</translation>
</message>
<message>
  <source>{layer}: ISOLs that others cover wholly are in the crown on top (features {ids}).</source>
  <translation>{layer} : les ISOL entièrement recouverts par d’autres sont rattachés au houppier du dessus (entités {ids}).</translation>
</message>
<message>
  <source>{layer}: only the last {field} is used, and rows {rows} are left out.</source>
  <translation>{layer} : seule la dernière valeur de {field} est retenue, et les lignes {rows} sont écartées.</translation>
</message>
<message>
  <source>{layer}: plots in the very place of another are left out: {names}.</source>
  <translation>{layer} : les placettes situées à l’endroit même d’une autre sont écartées : {names}.</translation>
</message>
<message>
  <source>{layer}: rows of totals were left out (rows {rows}).</source>
  <translation>{layer} : les lignes de totaux ont été écartées (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: rows that repeat another are left out (rows {rows}).</source>
  <translation>{layer} : les lignes qui en répètent une autre sont écartées (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: rows with no coordinates were left out (rows {lines}).</source>
  <translation>{layer} : les lignes sans coordonnées ont été écartées (lignes {lines}).</translation>
</message>
<message>
  <source>{layer}: rows with no price are left out (rows {rows}).</source>
  <translation>{layer} : les lignes sans prix sont écartées (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: rows with no {field} count as {count} (rows {rows}).</source>
  <translation>{layer} : les lignes sans {field} comptent pour {count} (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: samples with no class were left out (features {ids}).</source>
  <translation>{layer} : les échantillons sans classe ont été écartés (entités {ids}).</translation>
</message>
<message>
  <source>{layer}: some plots have other trees in an earlier {field}. They count too; delete them if they are an earlier visit (rows {rows}).</source>
  <translation>{layer} : certaines placettes ont d’autres arbres à une valeur antérieure de {field}. Ils comptent aussi ; supprimez-les s’il s’agit d’un passage antérieur (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: some stems lie far outside the plot that they name (rows {rows}).</source>
  <translation>{layer} : certaines tiges sont loin de la placette qu’elles désignent (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: some trees have the number of another in their plot, and count as stems of their own (rows {rows}).</source>
  <translation>{layer} : certains arbres portent le numéro d’un autre de leur placette, et comptent comme des tiges distinctes (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: stems whose {field} is {codes} count as alive. Name the codes of dead stems if that is wrong.</source>
  <translation>{layer} : les tiges dont {field} vaut {codes} comptent comme vivantes. Sinon, indiquez les codes des tiges mortes.</translation>
</message>
<message>
  <source>{layer}: stems with no DBH count as their plot's average (rows {rows}).</source>
  <translation>{layer} : les tiges sans DHP comptent comme la moyenne de leur placette (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: stumps and fallen stems are left out (rows {rows}).</source>
  <translation>{layer} : les souches et les tiges à terre sont écartées (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: the columns {fields} are read as counts of stems.</source>
  <translation>{layer} : les colonnes {fields} sont lues comme des effectifs.</translation>
</message>
<message>
  <source>{layer}: the stems of one plot differ in {field} (rows {rows}). If plots are numbered within stands, give the plots that field too.</source>
  <translation>{layer} : les tiges d’une même placette diffèrent par {field} (lignes {rows}). Si les placettes sont numérotées par peuplement, donnez-leur aussi ce champ.</translation>
</message>
<message>
  <source>{layer}: trees outside the area, and so not scored: {count:,}</source>
  <translation>{layer} : arbres hors de la zone, donc non évalués : {count}</translation>
</message>
<message>
  <source>{layer}: {codes} in {field} is read as not measured (rows {rows}).</source>
  <translation>{layer} : {codes} dans {field} est lu comme non mesuré (lignes {rows}).</translation>
</message>
<message>
  <source>{layer}: {count:,} dead stems are in the stock table only (rows {rows}).</source>
  <translation>{layer} : {count:,} tiges mortes ne figurent que dans la table de stock (lignes {rows}).</translation>
</message>
<message>
  <source>{length:.1f} m down</source>
  <translation>{length:.1f} m vers le bas</translation>
</message>
<message>
  <source>{length:.1f} m left</source>
  <translation>{length:.1f} m vers la gauche</translation>
</message>
<message>
  <source>{length:.1f} m right</source>
  <translation>{length:.1f} m vers la droite</translation>
</message>
<message>
  <source>{length:.1f} m up</source>
  <translation>{length:.1f} m vers le haut</translation>
</message>
<message>
  <source>{low:,.0f} to {high:,.0f} trees per hectare</source>
  <translation>De {low:.0f} à {high:.0f} arbres à l’hectare</translation>
</message>
<message>
  <source>{low:.2f} to {high:.2f}</source>
  <translation>{low:.2f} à {high:.2f}</translation>
</message>
<message>
  <source>{low:g} to {high:g} m</source>
  <translation>De {low:g} à {high:g} m</translation>
</message>
<message>
  <source>{low} to {high}</source>
  <translation>{low} à {high}</translation>
</message>
<message>
  <source>{matched:,} of the {count:,} trees in {reference} were found.</source>
  <translation>Arbres de {reference} retrouvés : {matched} sur {count}.</translation>
</message>
<message>
  <source>{measures} (this run)</source>
  <translation>{measures} (cette exécution)</translation>
</message>
<message>
  <source>{message} See the parameter "{title}" ({name}).</source>
  <translation>{message} Voir le paramètre « {title} » ({name}).</translation>
</message>
<message>
  <source>{name} cannot be opened as a raster.</source>
  <translation>Impossible d’ouvrir {name} comme raster.</translation>
</message>
<message>
  <source>{name} cannot be opened as a vector layer; it may be damaged.</source>
  <translation>Impossible d’ouvrir {name} comme couche vecteur ; le fichier est peut-être endommagé.</translation>
</message>
<message>
  <source>{name} cannot be opened: {cause}.</source>
  <translation>Impossible d’ouvrir {name} : {cause}.</translation>
</message>
<message>
  <source>{name} cannot be read as a table: {cause}.</source>
  <translation>Impossible de lire {name} comme table : {cause}.</translation>
</message>
<message>
  <source>{name} cannot be read as a virtual point cloud; it may be damaged.</source>
  <translation>Impossible de lire {name} comme nuage de points virtuel ; il est peut-être endommagé.</translation>
</message>
<message>
  <source>{name} cannot be read as LAS or LAZ; it may be truncated or damaged.</source>
  <translation>{name} est illisible comme fichier LAS ou LAZ ; il est peut-être tronqué ou endommagé.</translation>
</message>
<message>
  <source>{name} cannot be read; it may be truncated or damaged.</source>
  <translation>Impossible de lire {name} ; le fichier est peut-être tronqué ou endommagé.</translation>
</message>
<message>
  <source>{name} cannot be reprojected onto the other input; check the CRS of both.</source>
  <translation>{name} ne peut pas être reprojeté sur l'autre entrée ; vérifiez le SCR des deux.</translation>
</message>
<message>
  <source>{name} cannot be reprojected onto the trees; check the CRS of both.</source>
  <translation>Impossible de reprojeter {name} sur les arbres ; vérifiez le SCR des deux couches.</translation>
</message>
<message>
  <source>{name} cannot be written.</source>
  <translation>Impossible d’écrire {name}.</translation>
</message>
<message>
  <source>{name} cannot be written: {cause}. Free some space, or choose another disk.</source>
  <translation>Impossible d’écrire {name} : {cause}. Libérez de l’espace ou choisissez un autre disque.</translation>
</message>
<message>
  <source>{name} comes from a web service or database ({provider}), not from a file. Export it as a GeoTIFF first.</source>
  <translation>{name} provient d’un service web ou d’une base de données ({provider}), et non d’un fichier. Exportez d’abord la couche en GeoTIFF.</translation>
</message>
<message>
  <source>{name} does not say what its {count} bands are, so their order is a guess. If it is wrong, choose the bands (BANDS).</source>
  <translation>{name} n’indique pas ce que sont ses {count} bandes ; leur ordre est donc supposé. S’il est faux, choisissez les bandes (BANDS).</translation>
</message>
<message>
  <source>{name} gets the fields alone. A .csv file holds the shapes too.</source>
  <translation>{name} ne reçoit que les champs. Un fichier .csv contient aussi les géométries.</translation>
</message>
<message>
  <source>{name} gets the shapes alone, as a drawing has no fields.</source>
  <translation>{name} ne reçoit que les géométries, car un dessin n’a pas de champs.</translation>
</message>
<message>
  <source>{name} has a colour table, and its values are read and not their colours. If it is a picture, convert it first with Raster ▸ Conversion ▸ PCT to RGB.</source>
  <translation>{name} a une table de couleurs ; ce sont ses valeurs qui sont lues, et non leurs couleurs. Si c’est une image, convertissez-la d’abord avec Raster ▸ Conversion ▸ PCT vers RVB.</translation>
</message>
<message>
  <source>{name} has a value that cannot be read ({cause}); make the table again.</source>
  <translation>{name} contient une valeur illisible ({cause}) ; recréez la table.</translation>
</message>
<message>
  <source>{name} has format {found:g}, and this Crownwise reads up to {known}. Update it.</source>
  <translation>{name} est au format {found:g}, et cette version de Crownwise lit jusqu’au format {known}. Mettez-la à jour.</translation>
</message>
<message>
  <source>{name} has no bands; choose one of its layers.</source>
  <translation>{name} n’a aucune bande ; choisissez l’une de ses couches.</translation>
</message>
<message>
  <source>{name} has no CRS, but its coordinates look like degrees. It is read as WGS 84, with pixels of {size:.2f} m. If that is wrong, assign its CRS.</source>
  <translation>{name} n’a pas de SCR, mais ses coordonnées ressemblent à des degrés. Il est lu en WGS 84, avec des pixels de {size:.2f} m. Si c’est faux, attribuez-lui son SCR.</translation>
</message>
<message>
  <source>{name} has no CRS, so lengths are in its map units.</source>
  <translation>{name} n’a pas de SCR ; les longueurs sont donc dans ses unités de carte.</translation>
</message>
<message>
  <source>{name} has no CRS, so lengths are in its own units.</source>
  <translation>{name} n’a pas de SCR ; les longueurs sont donc dans ses propres unités.</translation>
</message>
<message>
  <source>{name} has no curves, and the project does not say how it was mapped. Working them out maps {raster} in the background, with the default settings.</source>
  <translation>{name} n’a pas de courbes, et le projet n’indique pas comment cette couche a été produite. Pour les calculer, {raster} est cartographié en arrière-plan, avec les réglages par défaut.</translation>
</message>
<message>
  <source>{name} has no data band {number}; its bands are {bands}.</source>
  <translation>{name} n’a pas de bande de données {number} ; ses bandes sont {bands}.</translation>
</message>
<message>
  <source>{name} has no data under the crowns, or in the area that was checked.</source>
  <translation>{name} n’a pas de données sous les houppiers, ou dans la zone vérifiée.</translation>
</message>
<message>
  <source>{name} has no geometry and no columns of coordinates; it starts with: {start}.</source>
  <translation>{name} n’a ni géométrie ni colonnes de coordonnées, et commence par : {start}.</translation>
</message>
<message>
  <source>{name} has no ground returns. It lies near zero, so it is taken as heights.</source>
  <translation>{name} n’a aucun écho sol. Ses valeurs, proches de zéro, sont prises pour des hauteurs.</translation>
</message>
<message>
  <source>{name} has no ISOLs.</source>
  <translation>{name} n’a aucun ISOL.</translation>
</message>
<message>
  <source>{name} has no pixel with data.</source>
  <translation>{name} n’a aucun pixel renseigné.</translation>
</message>
<message>
  <source>{name} has no pixels of that class.</source>
  <translation>{name} n’a aucun pixel de cette classe.</translation>
</message>
<message>
  <source>{name} has no points, or only noise and points that are left out.</source>
  <translation>{name} n’a aucun point, ou seulement du bruit et des points ignorés.</translation>
</message>
<message>
  <source>{name} has no rows.</source>
  <translation>{name} n’a aucune ligne.</translation>
</message>
<message>
  <source>{name} has no scale. It is taken for trees seen from above; to count fruit or anything else, give samples.</source>
  <translation>{name} n’a pas d’échelle. L’image est supposée montrer des arbres vus d’en haut ; pour compter des fruits ou autre chose, donnez des échantillons.</translation>
</message>
<message>
  <source>{name} has one value for all its ISOLs; polygonize it first.</source>
  <translation>{name} a une même valeur pour tous ses ISOL ; polygonisez d’abord ce raster.</translation>
</message>
<message>
  <source>{name} has one value, so each of its {count} patches is an ISOL.</source>
  <translation>{name} n’a qu’une valeur ; chacune de ses {count} taches est donc un ISOL.</translation>
</message>
<message>
  <source>{name} has pixels of no size.</source>
  <translation>{name} a des pixels de taille nulle.</translation>
</message>
<message>
  <source>{name} has to be a finite number.</source>
  <translation>{name} doit être un nombre fini.</translation>
</message>
<message>
  <source>{name} has to end in .png, .svg or .csv.</source>
  <translation>{name} doit se terminer par .png, .svg ou .csv.</translation>
</message>
<message>
  <source>{name} has {count} bands with no names such as T11. A matrix takes 9 (T3 or C3) or 4 (C2).</source>
  <translation>{name} a {count} bandes sans nom tel que T11. Une matrice en demande 9 (T3 ou C3) ou 4 (C2).</translation>
</message>
<message>
  <source>{name} has {count} bands, and a raster of ISOL ids has one. For an image, run Delineate ISOLs first.</source>
  <translation>{name} a {count} bandes, or un raster d’identifiants d’ISOL n’en a qu’une. Pour une image, lancez d’abord « Délimiter les ISOL ».</translation>
</message>
<message>
  <source>{name} has {count} bands, like an image. This needs a canopy height model: one band of heights above the ground.</source>
  <translation>{name} a {count} bandes, comme une image. Il faut ici un modèle de hauteur de canopée : une seule bande de hauteurs au-dessus du sol.</translation>
</message>
<message>
  <source>{name} has {count} bands, so it is an image. Run Classify pixels first.</source>
  <translation>{name} a {count} bandes : c’est donc une image. Lancez d’abord « Classer les pixels ».</translation>
</message>
<message>
  <source>{name} has {given} layers for {count} further rasters. Give one for each.</source>
  <translation>{name} a {given} couches pour {count} autres rasters. Donnez-en une pour chacun.</translation>
</message>
<message>
  <source>{name} holds a picture or complex channels, not the real planes of a matrix. Make a T3, C3 or C2 matrix in SNAP or PolSARpro first.</source>
  <translation>{name} contient une image d’affichage ou des canaux complexes, et non les plans réels d’une matrice. Créez d’abord une matrice T3, C3 ou C2 dans SNAP ou PolSARpro.</translation>
</message>
<message>
  <source>{name} holds no class names; give the pixel value of '{wanted}'.</source>
  <translation>{name} ne contient aucun nom de classe ; indiquez la valeur de pixel de « {wanted} ».</translation>
</message>
<message>
  <source>{name} holds no LAS or LAZ files.</source>
  <translation>{name} ne contient aucun fichier LAS ou LAZ.</translation>
</message>
<message>
  <source>{name} holds no radar hierarchy. Choose the classes of Cluster radar image as it wrote them to a GeoTIFF, or the Hierarchy output of that or of Segment radar image.</source>
  <translation>{name} ne contient pas de hiérarchie radar. Choisissez les classes de « Classer une image radar » telles qu’écrites en GeoTIFF, ou la sortie Hiérarchie de cet outil ou de « Segmenter une image radar ».</translation>
</message>
<message>
  <source>{name} holds nothing but nodata.</source>
  <translation>{name} ne contient que des pixels sans donnée.</translation>
</message>
<message>
  <source>{name} holds several results; filter it to one result_id.</source>
  <translation>{name} contient plusieurs résultats ; filtrez la table sur un seul result_id.</translation>
</message>
<message>
  <source>{name} holds values such as {value:.6g}, which are not ids of ISOLs. For heights or an image, run Delineate ISOLs first.</source>
  <translation>{name} contient des valeurs telles que {value:.6g}, qui ne sont pas des identifiants d’ISOL. Pour des hauteurs ou une image, lancez d’abord « Délimiter les ISOL ».</translation>
</message>
<message>
  <source>{name} holds {held:,} points, and its header says {count:,}. All are read.</source>
  <translation>{name} contient {held} points, et son en-tête en annonce {count}. Tous sont lus.</translation>
</message>
<message>
  <source>{name} is a class model of version {version}. Update Crownwise.</source>
  <translation>{name} est un modèle de classes de version {version}. Mettez Crownwise à jour.</translation>
</message>
<message>
  <source>{name} is a classifier of version {version}, and this Crownwise reads up to version {known}. Update the plugin.</source>
  <translation>{name} est un classifieur de version {version}, et ce Crownwise lit jusqu’à la version {known}. Mettez l’extension à jour.</translation>
</message>
<message>
  <source>{name} is a crown model of version {version}. Update Crownwise.</source>
  <translation>{name} est un modèle de houppiers de version {version}. Mettez Crownwise à jour.</translation>
</message>
<message>
  <source>{name} is a surface model, so heights are taken above an estimated terrain. A canopy height model made from a measured terrain is more exact.</source>
  <translation>{name} est un modèle de surface ; les hauteurs sont donc prises au-dessus d’un terrain estimé. Un modèle de hauteur de canopée tiré d’un terrain mesuré est plus exact.</translation>
</message>
<message>
  <source>{name} is a temporary layer, and QGIS empties those when it closes. Run the algorithm again with the same settings, and your verdicts return. To keep a result, save both outputs to files.</source>
  <translation>{name} est une couche temporaire, et QGIS vide ces couches à sa fermeture. Relancez l’algorithme avec les mêmes réglages, et vos décisions reviendront. Pour garder un résultat, enregistrez les deux sorties dans des fichiers.</translation>
</message>
<message>
  <source>{name} is an area-based model of version {version}, and this Crownwise reads up to version {known}. Update the plugin.</source>
  <translation>{name} est un modèle surfacique de version {version}, et ce Crownwise lit jusqu’à la version {known}. Mettez l’extension à jour.</translation>
</message>
<message>
  <source>{name} is filled with {value:g} at its border, which is read as nodata.</source>
  <translation>{name} est rempli en bordure par la valeur {value:g}, qui est lue comme sans donnée.</translation>
</message>
<message>
  <source>{name} is large, so it is kept in {path} until QGIS closes.</source>
  <translation>La couche {name} est volumineuse ; elle est donc conservée dans {path} jusqu’à la fermeture de QGIS.</translation>
</message>
<message>
  <source>{name} is not a classifier saved by Classify pixels, or it is damaged ({cause}).</source>
  <translation>{name} n’est pas un classifieur enregistré par « Classer les pixels », ou il est endommagé ({cause}).</translation>
</message>
<message>
  <source>{name} is not a crown model. Choose a .npz file that Teach crowns wrote.</source>
  <translation>{name} n’est pas un modèle de houppiers. Choisissez un fichier .npz écrit par « Apprendre les houppiers ».</translation>
</message>
<message>
  <source>{name} is not a hierarchy table; it lacks the fields {fields}.</source>
  <translation>{name} n’est pas une table de hiérarchie ; il lui manque les champs {fields}.</translation>
</message>
<message>
  <source>{name} is not a model saved by Classify crowns, or it is damaged.</source>
  <translation>{name} n’est pas un modèle enregistré par Classer les houppiers, ou il est endommagé.</translation>
</message>
<message>
  <source>{name} is not a raster format that can be written; use .tif.</source>
  <translation>{name} n’est pas dans un format raster accessible en écriture ; utilisez .tif.</translation>
</message>
<message>
  <source>{name} is not a saved area-based model, or it is damaged ({cause}).</source>
  <translation>{name} n’est pas un modèle surfacique enregistré, ou il est endommagé ({cause}).</translation>
</message>
<message>
  <source>{name} is not a vector format that can be written; use .gpkg.</source>
  <translation>{name} n’est pas dans un format vecteur accessible en écriture ; utilisez .gpkg.</translation>
</message>
<message>
  <source>{name} is not Unicode, and was read as {encoding}, which gives '{sample}'. If that is garbled, write the right encoding, such as cp1250, in a file {label} beside it, or choose it when you add the table as a delimited text layer.</source>
  <translation>{name} n’est pas en Unicode, et a été lu en {encoding}, ce qui donne « {sample} ». Si c’est illisible, écrivez le bon encodage, par exemple cp1250, dans un fichier {label} placé à côté, ou choisissez-le en ajoutant la table comme couche de texte délimité.</translation>
</message>
<message>
  <source>{name} is on a server, not in a file. Download the tiles first.</source>
  <translation>{name} est sur un serveur, et non dans un fichier. Téléchargez d’abord les dalles.</translation>
</message>
<message>
  <source>{name} is placed by control points alone; geocode it to use an area to map.</source>
  <translation>{name} n’est calé que par des points de contrôle ; géocodez l’image pour utiliser une zone à cartographier.</translation>
</message>
<message>
  <source>{name} is placed by control points alone; warp it first.</source>
  <translation>{name} n’est calé que par des points de contrôle ; rectifiez d’abord ce raster.</translation>
</message>
<message>
  <source>{name} is read with {bands}.</source>
  <translation>{name} est lu avec {bands}.</translation>
</message>
<message>
  <source>{name} is said to be in '{encoding}', which is not a known encoding.</source>
  <translation>{name} est déclaré en « {encoding} », qui n’est pas un encodage connu.</translation>
</message>
<message>
  <source>{name} is UTF-8 but for stray bytes; check the text of rows {lines}.</source>
  <translation>{name} est en UTF-8, à quelques octets parasites près ; vérifiez le texte des lignes {lines}.</translation>
</message>
<message>
  <source>{name} is whole, but its spatial index could not be written.</source>
  <translation>{name} est complet, mais son index spatial n’a pas pu être écrit.</translation>
</message>
<message>
  <source>{name} is {size:,.0f} MB, and no file of the kind wanted here is over {most} MB. Check that it is the right file.</source>
  <translation>{name} fait {size:.0f} Mo, et aucun fichier du type attendu ici ne dépasse {most} Mo. Vérifiez que c’est le bon fichier.</translation>
</message>
<message>
  <source>{name} lacks the columns that are needed; it starts with: {start}.</source>
  <translation>{name} n’a pas les colonnes nécessaires ; il commence par : {start}.</translation>
</message>
<message>
  <source>{name} looks like a surface model, but too little ground shows, so its values are taken as heights. If they are elevations, subtract the terrain first.</source>
  <translation>{name} ressemble à un modèle de surface, mais le sol y apparaît trop peu ; ses valeurs sont donc prises pour des hauteurs. S’il s’agit d’altitudes, soustrayez d’abord le terrain.</translation>
</message>
<message>
  <source>{name} seems to hold more than the {count:,} points that its header says, and only those are read. Ask for the file again, or repair its header.</source>
  <translation>{name} semble contenir plus que les {count} points annoncés par son en-tête, et seuls ceux-ci sont lus. Redemandez le fichier ou réparez son en-tête.</translation>
</message>
<message>
  <source>{name} was classified by a newer Crownwise. Update the plugin.</source>
  <translation>La classification de {name} vient d’une version plus récente de Crownwise. Mettez l’extension à jour.</translation>
</message>
<message>
  <source>{name} was made without its curves. Working them out repeats its run in the background, with the same settings, and leaves the crowns as they are.</source>
  <translation>{name} a été produit sans ses courbes. Pour les calculer, son exécution est répétée en arrière-plan, avec les mêmes réglages ; les houppiers restent tels quels.</translation>
</message>
<message>
  <source>{name} was written by a newer Crownwise. Update the plugin to read it.</source>
  <translation>{name} vient d’une version plus récente de Crownwise. Mettez l’extension à jour pour lire ce fichier.</translation>
</message>
<message>
  <source>{name}, an input of that run, is gone. Run the algorithm again.</source>
  <translation>{name}, une entrée de cette exécution, a disparu. Relancez l’algorithme.</translation>
</message>
<message>
  <source>{name}: no trees, on {area:.3g} ha.</source>
  <translation>{name} : aucun arbre, sur {area:.3g} ha.</translation>
</message>
<message>
  <source>{name}: {count:,} crowns of about {diameter:.3g} m, on {area:.3g} ha.</source>
  <translation>{name} : {count} houppiers d’environ {diameter:.3g} m, sur {area:.3g} ha.</translation>
</message>
<message>
  <source>{one} from {other}</source>
  <translation>{one} de {other}</translation>
</message>
<message>
  <source>{output} would overwrite {other}, as both are {path}.</source>
  <translation>{output} écraserait {other}, car les deux désignent {path}.</translation>
</message>
<message>
  <source>{parameter} cannot be divided by {divisor}; choose two different single ones.</source>
  <translation>{parameter} ne peut pas être divisé par {divisor} ; choisissez deux paramètres simples et différents.</translation>
</message>
<message>
  <source>{path} cannot be replaced; it may be open in QGIS or elsewhere.</source>
  <translation>Impossible de remplacer {path} ; le fichier est peut-être ouvert dans QGIS ou ailleurs.</translation>
</message>
<message>
  <source>{path} cannot be written: {cause}.</source>
  <translation>Impossible d’écrire {path} : {cause}.</translation>
</message>
<message>
  <source>{path} exists and is not an untouched sample, so nothing was written. Choose another folder, or move the file.</source>
  <translation>{path} existe et n’est pas un exemple intact ; rien n’a donc été écrit. Choisissez un autre dossier ou déplacez ce fichier.</translation>
</message>
<message>
  <source>{path} has no LAZ files in its folder ept-data. Export the cloud as LAZ first.</source>
  <translation>{path} n’a aucun fichier LAZ dans son dossier ept-data. Exportez d’abord le nuage en LAZ.</translation>
</message>
<message>
  <source>{path} has {found:,} bytes, but {columns} × {rows} pixels take {needed:,}. Copy or export it again.</source>
  <translation>{path} fait {found} octets, alors que {columns} × {rows} pixels en occupent {needed}. Copiez-le ou exportez-le de nouveau.</translation>
</message>
<message>
  <source>{path} has {size} pixels, but {first} has {first_size}.</source>
  <translation>{path} a {size} pixels, mais {first} en a {first_size}.</translation>
</message>
<message>
  <source>{path} holds samples from a newer Crownwise. Choose another folder.</source>
  <translation>{path} contient des exemples d’une version plus récente de Crownwise. Choisissez un autre dossier.</translation>
</message>
<message>
  <source>{path} is not a layer to append to.</source>
  <translation>{path} n’est pas une couche à laquelle ajouter des entités.</translation>
</message>
<message>
  <source>{path} is not a polarimetric matrix. Choose a file in a folder of planes such as T11.bin or C11.img, or a raster with the 9 bands of T3 or C3 or the 4 of C2.</source>
  <translation>{path} n’est pas une matrice polarimétrique. Choisissez un fichier d’un dossier de plans, tel que T11.bin ou C11.img, ou un raster ayant les 9 bandes de T3 ou C3, ou les 4 de C2.</translation>
</message>
<message>
  <source>{path} is open as the layer {name}. Choose another file.</source>
  <translation>{path} est ouvert dans la couche {name}. Choisissez un autre fichier.</translation>
</message>
<message>
  <source>{place} holds a {matrix} matrix. Convert it to T3, C3 or C2 first.</source>
  <translation>{place} contient une matrice {matrix}. Convertissez-la d’abord en T3, C3 ou C2.</translation>
</message>
<message>
  <source>{place} holds intensities ({names}), which lack the phase between the channels and so are not a matrix. Make a T3, C3 or C2 matrix from the complex product in SNAP or PolSARpro first.</source>
  <translation>{place} contient des intensités ({names}), qui n’ont pas la phase entre les canaux et ne forment donc pas une matrice. Calculez d’abord une matrice T3, C3 ou C2 à partir du produit complexe, dans SNAP ou PolSARpro.</translation>
</message>
<message>
  <source>{place} lacks {planes} of its {matrix} matrix. Export the matrix again.</source>
  <translation>Il manque à {place} les plans {planes} de sa matrice {matrix}. Exportez de nouveau la matrice.</translation>
</message>
<message>
  <source>{plot} (measured {observed:.4g}, predicted {predicted:.4g})</source>
  <translation>{plot} (mesuré {observed:.4g}, prédit {predicted:.4g})</translation>
</message>
<message>
  <source>{rank}. Crown {crown}: {size} ISOLs, in a view of {width:,.0f} m</source>
  <translation>{rank}. Houppier {crown} : {size} ISOL, dans une vue de {width:.0f} m</translation>
</message>
<message>
  <source>{raster} has no data under {isols}; check the CRS of both.</source>
  <translation>{raster} n’a aucune donnée sous {isols} ; vérifiez leurs SCR.</translation>
</message>
<message>
  <source>{reference} lies {gap:,.0f} m from {layer}. Check the CRS of both, and that x and y are not swapped.</source>
  <translation>{reference} se trouve à {gap:.0f} m de {layer}. Vérifiez leurs SCR, et que x et y ne sont pas intervertis.</translation>
</message>
<message>
  <source>{scores} Teaching did not clearly help, so your map stays as it is. Correct more crowns, and check that none is missing in {area}.</source>
  <translation>{scores} L’apprentissage n’a pas nettement aidé ; votre carte reste donc telle quelle. Corrigez davantage de houppiers, et vérifiez qu’il n’en manque aucun dans {area}.</translation>
</message>
<message>
  <source>{share:.0%} of the crowns look dead. So do trees out of leaf, and any forest in an image whose colours are not natural. If they are alive, give samples of both kinds.</source>
  <translation>{share:.0%} des houppiers paraissent morts. C’est aussi le cas des arbres défeuillés, et de toute forêt dans une image aux couleurs non naturelles. S’ils sont vivants, donnez des échantillons des deux sortes.</translation>
</message>
<message>
  <source>{share:.0%} of the crowns look unlike every sample, so their classes and chances are not to be trusted. The light, the season or the forest may differ: take samples among them.</source>
  <translation>{share:.0%} des houppiers ne ressemblent à aucun échantillon : leurs classes et leurs probabilités ne sont donc pas fiables. La lumière, la saison ou la forêt diffèrent peut-être : prenez des échantillons parmi eux.</translation>
</message>
<message>
  <source>{share:.0%} of the mapped trees are assumed to be {kind}. A conifer comes out about 2.5 times as heavy as a broadleaf of its size.</source>
  <translation>{share:.0%} des arbres cartographiés sont présumés ainsi : {kind}. Un résineux ressort environ 2,5 fois plus lourd qu’un feuillu de même taille.</translation>
</message>
<message>
  <source>{share:.0%} of the mapped trees take the mix of conifers among the field stems.</source>
  <translation>{share:.0%} des arbres cartographiés prennent la part de résineux des tiges mesurées.</translation>
</message>
<message>
  <source>{share:.0%} of the mapped trees take their stand's mix of conifers.</source>
  <translation>{share:.0%} des arbres cartographiés prennent la part de résineux de leur peuplement.</translation>
</message>
<message>
  <source>{share:.1%} of the volume has no price, and adds no value: {names}.</source>
  <translation>{share:.1%} du volume n’a pas de prix, et n’ajoute aucune valeur : {names}.</translation>
</message>
<message>
  <source>{stand} has too few trees, so it was skipped for height class {classes}. It has {count} in all, and a class needs {fewest}.</source>
  <translation>{stand} compte trop peu d’arbres et a été ignoré pour la classe de hauteur {classes}. Il en a {count} en tout, et une classe en exige {fewest}.</translation>
</message>
<message>
  <source>{stand}, class {number} ({name})</source>
  <translation>{stand}, classe {number} ({name})</translation>
</message>
<message>
  <source>{stand}: no trees of {height:g} m or more were found.</source>
  <translation>{stand} : aucun arbre d’au moins {height:g} m n’a été trouvé.</translation>
</message>
<message>
  <source>{stand}: window of {window:g} m, grid size {size:g} m.</source>
  <translation>{stand} : fenêtre de {window:g} m, maille de {size:g} m.</translation>
</message>
<message>
  <source>{stand}: {count:,.0f} trees, with quartiles at {heights} m.</source>
  <translation>{stand} : {count:.0f} arbres, quartiles à {heights} m.</translation>
</message>
<message>
  <source>{tiles}: every point is classed as ground, though the trees of {others} reach it. The ground is found there without the class. If that shows no trees, the file holds the ground's points alone.</source>
  <translation>{tiles} : tous les points sont classés sol, alors que les arbres de {others} arrivent jusque-là. Le sol y est cherché sans la classe. Si aucun arbre n’apparaît, le fichier ne contient que les points du sol.</translation>
</message>
<message>
  <source>{tiles}: heights above the ground, where {others} holds elevations. Each is measured from its own ground, and the terrain is left empty where there are no elevations.</source>
  <translation>{tiles} : des hauteurs au-dessus du sol, alors que {others} contient des altitudes. Chaque dalle est mesurée depuis son propre sol, et le terrain reste vide là où il n’y a pas d’altitudes.</translation>
</message>
<message>
  <source>{tiles}: the elevations are {step:.2f} times those of {others}, so one is in feet and one in metres. They are converted to match. If the trees then have the wrong heights, set Z_UNIT.</source>
  <translation>{tiles} : les altitudes valent {step:.2f} fois celles de {others}, donc les unes sont en pieds et les autres en mètres. Elles sont converties pour concorder. Si la hauteur des arbres est alors fausse, réglez Z_UNIT.</translation>
</message>
<message>
  <source>{tiles}: the ground differs by {step:+,.1f} m from that of {others} where they meet, as on another vertical datum. Each is measured from its own ground, so the heights hold, and the terrain has a step.</source>
  <translation>{tiles} : le sol diffère de {step:+.1f} m de celui de {others} à leur jonction, comme avec un autre référentiel altimétrique. Chaque dalle est mesurée depuis son propre sol : les hauteurs restent justes, et le terrain présente une marche.</translation>
</message>
<message>
  <source>{tiles}: the same area as {others}. Both are used, and the higher return counts. If one is another flight or an older version, move it out of the delivery.</source>
  <translation>{tiles} : la même zone que {others}. Les deux sont utilisées, et l’écho le plus haut compte. Si l’une vient d’un autre vol ou d’une version antérieure, retirez-la de la livraison.</translation>
</message>
<message>
  <source>{unit} / merge</source>
  <translation>{unit} / fusion</translation>
</message>
<message>
  <source>{unit} / step</source>
  <translation>{unit} / pas</translation>
</message>
<message>
  <source>{variable} is '{value}'; set it to a number of gigabytes.</source>
  <translation>{variable} vaut « {value} » ; indiquez un nombre de gigaoctets.</translation>
</message>
<message>
  <source>{where}: '{text}' is no equation, as {cause}.</source>
  <translation>{where} : « {text} » n’est pas une équation, car {cause}.</translation>
</message>
<message>
  <source>| parts groups, + pools classes, * is the rest, and ; starts a stage that parts a pooled group. A stage's own bands follow @, with d for an optical density, and its own priors follow =, as equal, proportional or weights: lake + road | * @ d1; tree | hedge | * @ 1, 3 = 1 : 1 : 8</source>
  <translation>| sépare les groupes, + réunit des classes, * désigne le reste, et ; ouvre une étape qui divise un groupe réuni. Les bandes propres à une étape suivent @, avec d pour une densité optique, et ses probabilités a priori suivent =, sous la forme equal, proportional ou de poids : lac + route | * @ d1; arbre | haie | * @ 1, 3 = 1 : 1 : 8</translation>
</message>
</context>
</TS>
