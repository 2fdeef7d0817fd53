# The peer of pointclusters:  Rscript clusterset.R POINTS RING [HOLE ...]
# Each file holds lines of "x y". Prints the CPU seconds of the fit, then 1 or 0 for each point.
suppressMessages(library(spatstat.explore))
tables <- lapply(commandArgs(TRUE), read.table, col.names = c("x", "y"))
pattern <- ppp(tables[[1]]$x, tables[[1]]$y, owin(poly = lapply(tables[-1], as.list)))
used <- system.time(result <- clusterset(pattern, "marks", verbose = FALSE, exact = TRUE))
cat(used[["user.self"]] + used[["sys.self"]], as.integer(marks(result) == "yes"), sep = "\n")
