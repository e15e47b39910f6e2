<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>opal</groupId>
    <artifactId>opal-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>opal-agent</artifactId>
  <description>Observation models, estimators, optimal design, schedulers and the agent's loop.</description>

  <dependencies>
    <dependency>
      <groupId>opal</groupId>
      <artifactId>traces</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
      <version>${ejml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>
</project>
