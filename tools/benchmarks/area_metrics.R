# The metrics of core/area/metrics.py, with terra: Rscript area_metrics.R HEIGHTS OUTPUT PIXELS
arguments <- commandArgs(trailingOnly = TRUE)
metrics <- function(z) {
  z <- z[!is.na(z)]
  if (length(z) == 0) return(rep(NA_real_, 17))
  z[z < 0] <- 0
  average <- mean(z)
  square <- mean(z * z)
  canopy <- z[z >= 2]
  layers <- 100 * tabulate(findInterval(z, c(2, 5, 10, 20, 30)), 5) / length(z)
  c(
    average, sqrt(max(square - average^2, 0)), sqrt(square), sum(canopy) / max(length(canopy), 1),
    quantile(z, c(0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 1), names = FALSE), sum(layers), layers
  )
}
heights <- terra::rast(arguments[1])
invisible(terra::aggregate(heights, as.integer(arguments[3]), metrics, filename = arguments[2]))
