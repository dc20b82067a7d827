core_sources += files('rake.c')
