"""What every job runs on: progress, errors, messages, threads, memory and optional libraries."""
