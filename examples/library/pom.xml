<?xml version="1.0" encoding="UTF-8"?>
<!--
  A project of your own that uses opal as a library. Run `mvn install` in opal's checkout first, and
  then in this folder: mvn -q compile exec:java -Dexec.mainClass=Estimate (or PlanProbes, or Simulate)
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>estimate</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <exec.mainClass>Estimate</exec.mainClass>
  </properties>

  <dependencies>
    <!-- Estimate and PlanProbes need only opal-agent, which this brings along. -->
    <dependency>
      <groupId>opal</groupId>
      <artifactId>scenarios</artifactId>
      <version>0.1.0</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.8.1</version>
      </plugin>
    </plugins>
  </build>
</project>
