<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Truespin</name>
  <description>Balance a rotor where it is drawn, and drill the correction into the model.</description>
  <version>0.1.0</version>
  <icon>truespin.svg</icon>
  <content>
    <workbench>
      <name>Truespin</name>
      <classname>TruespinWorkbench</classname>
      <subdirectory>./</subdirectory>
      <freecadmin>0.20.0</freecadmin>
    </workbench>
  </content>
</package>
