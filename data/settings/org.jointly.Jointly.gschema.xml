<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="jointly">
  <schema id="org.jointly.Jointly" path="/org/jointly/Jointly/">
    <key name="window-width" type="i">
      <range min="1" max="32767"/>
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="1" max="32767"/>
      <default>800</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="sidebar-width" type="i">
      <range min="0" max="32767"/>
      <default>220</default>
      <summary>Width of the list of tables and analyses</summary>
    </key>
    <key name="editor-width" type="i">
      <range min="0" max="32767"/>
      <default>0</default>
      <summary>Width of the editor, or 0 to share the room with the result</summary>
    </key>
    <key name="csv-form" type="s">
      <choices>
        <choice value="locale"/>
        <choice value="commas"/>
        <choice value="semicolons"/>
      </choices>
      <default>'locale'</default>
      <summary>What separates the fields of exported CSV</summary>
    </key>
  </schema>
</schemalist>
