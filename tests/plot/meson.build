core_tests += ['plot/test-charts', 'plot/test-diagrams', 'plot/test-graph-layout']
