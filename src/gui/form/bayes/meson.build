gui_sources += files('bayes.c', 'slider.c')
