# Crowns from a canopy model as lidR's users make them: Rscript lidr_crowns.R HEIGHTS OUTPUT
suppressPackageStartupMessages(library(lidR))
files <- commandArgs(trailingOnly = TRUE)
heights <- terra::rast(files[1]) * 1 # Into memory, which dalponte2016 needs.
tops <- locate_trees(heights, lmf(ws = 3))
crowns <- terra::as.polygons(dalponte2016(heights, tops)())
terra::writeVector(crowns, files[2], overwrite = TRUE)
