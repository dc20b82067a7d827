core_sources += files('gibbs.c')
