<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mama+yaml">
    <comment>mama model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.mama.mama"/>
    <glob pattern="*.mama.yaml" weight="80"/>
  </mime-type>
  <mime-type type="text/x-lqn">
    <comment>Layered queueing network</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.mama.mama"/>
    <glob pattern="*.lqn"/>
    <glob pattern="*.lqnx"/>
  </mime-type>
</mime-info>
