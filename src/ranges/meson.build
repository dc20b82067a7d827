core_sources += files('bounds.c', 'conflict.c', 'decision.c', 'fit.c', 'programme.c', 'repair.c')
