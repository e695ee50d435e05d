"""In and out: study files, links, users' tables, reports and exports."""
