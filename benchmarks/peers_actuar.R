# actuar's contender in peers.py: Rscript peers_actuar.R RATE SEVERITY_FILE OUTPUT_FILE REPEATS
suppressMessages(library(actuar))
arguments <- commandArgs(trailingOnly = TRUE)
severity <- readBin(arguments[2], "double", file.size(arguments[2]) / 8)
best <- Inf
for (run in seq_len(as.integer(arguments[4]))) {
  seconds <- system.time(total <- suppressWarnings(aggregateDist(
    "recursive", model.freq = "poisson", model.sev = severity, lambda = as.numeric(arguments[1]),
    tol = 0, maxit = length(severity) - 1
  )))[["elapsed"]]
  best <- min(best, seconds)
}
writeBin(diff(total)[seq_along(severity)], arguments[3])
cat(best, NA, "\n")
