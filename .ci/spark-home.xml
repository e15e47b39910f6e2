<?xml version="1.0" encoding="UTF-8"?>
<!-- Spark's own jars and nothing of opal's, as a cluster has them. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>opal</groupId>
    <artifactId>opal-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>spark-home</artifactId>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>${spark.version}</version>
    </dependency>
  </dependencies>
</project>
