configure_file(
  output: 'config.h',
  configuration: {
    'GETTEXT_PACKAGE': '"@0@"'.format(meson.project_name()),
    'JT_APPLICATION_ID': '"@0@"'.format(application_id),
    'JT_LOCALE_DIR': '"@0@"'.format(get_option('prefix') / get_option('localedir')),
    'JT_VERSION': '"@0@"'.format(meson.project_version()),
  },
)

core_sources = files(
  'base/error.c',
  'base/file.c',
  'base/json.c',
  'base/number.c',
  'base/setup.c',
  'table/space.c',
  'table/sweep.c',
  'table/table.c',
  'numeric/anderson.c',
  'numeric/linear-programme.c',
  'numeric/markov.c',
  'numeric/minimise.c',
  'numeric/parallel.c',
  'numeric/random.c',
  'numeric/rank.c',
  'conditional/chain.c',
  'conditional/cycle.c',
  'conditional/equations.c',
  'conditional/icr.c',
  'conditional/limit.c',
  'conditional/model.c',
  'conditional/phases.c',
  'conditional/plan.c',
  'conditional/ratio-walk.c',
  'conditional/scaling.c',
  'conditional/start.c',
  'conditional/stationary.c',
  'conditional/synthesis.c',
  'conditional/trace.c',
  'conditional/witness.c',
  'ensemble/descent.c',
  'ensemble/divergence.c',
  'ensemble/ensemble.c',
  'ensemble/members.c',
  'ensemble/programme.c',
  'ensemble/random-scan.c',
  'ensemble/sampler.c',
  'document/cells.c',
  'document/document.c',
  'document/edit-names.c',
  'document/edit-sheets.c',
  'document/edit-variables.c',
  'document/read.c',
  'document/sheet.c',
  'document/write.c',
  'plot/axes.c',
  'plot/bars.c',
  'plot/boxes.c',
  'plot/canvas.c',
  'plot/draw.c',
  'plot/graph.c',
  'plot/heat.c',
  'plot/lines.c',
  'plot/plot.c',
  'plot/scale.c',
  'analysis/comparison.c',
  'analysis/ensemble-report.c',
  'analysis/ensemble.c',
  'analysis/frame.c',
  'analysis/gibbs.c',
  'analysis/kinds.c',
  'analysis/named-model.c',
  'analysis/result.c',
  'analysis/run.c',
  'analysis/settings.c',
  'analysis/study-monte-carlo.c',
  'analysis/study-race.c',
  'analysis/study-random.c',
  'analysis/study.c',
  'analysis/synthesis-trace.c',
  'analysis/synthesis-verdict.c',
  'analysis/synthesis.c',
  'export/csv.c',
  'export/folder.c',
  'export/image.c',
  'export/print-json.c',
  'export/print-text.c',
)

# Built without GTK, so that the compiler keeps the window out of the methods.
core = declare_dependency(
  link_with: static_library('jointly-core', core_sources, dependencies: core_libraries),
  include_directories: include_directories('.'),
  dependencies: core_libraries,
)

cli_sources = files(
  'cli/main.c',
  'cli/run.c',
  'cli/table.c',
)

cli = executable('jointly-cli', cli_sources, dependencies: core, install: true)

if not get_option('gui')
  subdir_done()
endif

gui_sources = files(
  'gui/application.c',
  'gui/cells-view.c',
  'gui/cycle-builder.c',
  'gui/exports.c',
  'gui/file-dialog.c',
  'gui/form-comparison.c',
  'gui/form-ensemble.c',
  'gui/form-gibbs.c',
  'gui/form-model.c',
  'gui/form-order.c',
  'gui/form-study.c',
  'gui/form-synthesis.c',
  'gui/form.c',
  'gui/grid-clipboard.c',
  'gui/grid-draw.c',
  'gui/grid-frame.c',
  'gui/grid-input.c',
  'gui/grid-layout.c',
  'gui/grid-model.c',
  'gui/grid.c',
  'gui/item-header.c',
  'gui/name-entry.c',
  'gui/plot-view.c',
  'gui/result-view.c',
  'gui/rows-view.c',
  'gui/runner.c',
  'gui/session.c',
  'gui/sidebar.c',
  'gui/start-page.c',
  'gui/table-dialog.c',
  'gui/table-editor.c',
  'gui/variables-editor.c',
  'gui/widgets.c',
  'gui/window-actions.c',
  'gui/window-files.c',
  'gui/window.c',
)

gui_libraries = [
  core,
  dependency('gtk4', version: '>= 4.8', include_type: 'system'),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
]

# Generated code is not held to the project's warnings.
resource_library = static_library(
  'jointly-resources',
  resources,
  c_args: '-w',
  dependencies: core_libraries,
)

gui = declare_dependency(
  link_with: static_library('jointly-gui', gui_sources, dependencies: gui_libraries),
  link_whole: resource_library,
  dependencies: gui_libraries,
)

executable('jointly', 'gui/main.c', dependencies: gui, install: true)
