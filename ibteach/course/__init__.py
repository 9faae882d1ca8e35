"""The course outside a notebook: the command line, the export, slides, homework and the site."""
