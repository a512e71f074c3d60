<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-dcarc-signed-file">
    <comment>DCARC Signed File</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.dcarcsf"/>
  </mime-type>
</mime-info>
