<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-lake-heat-flux">
    <comment>Lake Heat Flux Analyzer configuration</comment>
    <sub-class-of type="text/plain"/>
    <icon name="lake-heat-flux-analyzer"/>
    <glob pattern="*.hfx"/>
  </mime-type>
</mime-info>
