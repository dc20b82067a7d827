<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/jointly/Jointly">
    <file alias="style.css">ui/style.css</file>
    <file>ui/alert.ui</file>
    <file>ui/grid-menu.ui</file>
    <file>ui/high-contrast.css</file>
    <file>ui/import-dialog.ui</file>
    <file>ui/result-view.ui</file>
    <file>ui/shortcuts.ui</file>
    <file>ui/start-page.ui</file>
    <file>ui/table-dialog.ui</file>
    <file>ui/window.ui</file>
    <file alias="icons/scalable/actions/jointly-conflict-symbolic.svg">icons/jointly-conflict-symbolic.svg</file>
    <file alias="icons/scalable/actions/jointly-done-symbolic.svg">icons/jointly-done-symbolic.svg</file>
    <file alias="icons/scalable/actions/jointly-nearly-symbolic.svg">icons/jointly-nearly-symbolic.svg</file>
    <file alias="icons/scalable/actions/jointly-table-symbolic.svg">icons/jointly-table-symbolic.svg</file>
    <file alias="icons/scalable/apps/org.jointly.Jointly.svg">icons/org.jointly.Jointly.svg</file>
    <file>data/examples/01-two-opinions.jointly</file>
    <file>data/examples/02-divide-and-multiply.jointly</file>
    <file>data/examples/03-five-votes.jointly</file>
    <file>data/examples/04-three-phases.jointly</file>
    <file>data/examples/05-jigsaw.jointly</file>
    <file>data/examples/06-sticky.jointly</file>
    <file>data/examples/07-two-islands.jointly</file>
    <file>data/examples/08-settling-a-conflict.jointly</file>
    <file>data/examples/09-growing-conflict.jointly</file>
    <file>data/examples/10-three-tables.jointly</file>
    <file>data/examples/11-random-tables.jointly</file>
    <file>data/examples/12-race.jointly</file>
    <file>data/examples/13-irinotecan.jointly</file>
    <file>data/examples/14-hair-and-eyes.jointly</file>
    <file>data/examples/15-berkeley.jointly</file>
    <file>data/examples/16-titanic.jointly</file>
    <file>data/examples/17-rochdale.jointly</file>
    <file>data/examples/18-submodels.jointly</file>
    <file>data/examples/19-malformations.jointly</file>
    <file>data/examples/20-cancer.jointly</file>
    <file>data/examples/21-five-features.jointly</file>
    <file>data/examples/22-percentages.jointly</file>
    <file>data/examples/23-diagnostic-test.jointly</file>
    <file>data/examples/24-cross-impact.jointly</file>
    <file>data/examples/25-poll.jointly</file>
    <file>docs/bayes.md</file>
    <file>docs/command-line.md</file>
    <file>docs/conditional.md</file>
    <file>docs/counts.md</file>
    <file>docs/format.md</file>
    <file>docs/guide.md</file>
    <file>docs/images/best-joint.png</file>
    <file>docs/images/model.png</file>
    <file>docs/images/window.png</file>
    <file>docs/import.md</file>
    <file>docs/loglinear.md</file>
    <file>docs/methods.md</file>
    <file>docs/performance.md</file>
    <file>docs/relational.md</file>
    <file>docs/teaching.md</file>
    <file>docs/inexact.md</file>
  </gresource>
</gresources>
