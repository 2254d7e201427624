<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>windsift</groupId>
    <artifactId>windsift-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>load-generator</artifactId>
  <description>What publishes: replay, the simulated fleet and the load test.</description>

  <dependencies>
    <dependency>
      <groupId>windsift</groupId>
      <artifactId>schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>windsift</groupId>
      <artifactId>history</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
