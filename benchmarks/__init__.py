"""Speed and memory, measured against the targets in docs/performance.md. Run them on a quiet machine."""
