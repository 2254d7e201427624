<?xml version="1.0" encoding="UTF-8"?>
<!-- The class path of a Kafka Connect worker. It is apart from the build, since Connect needs another Jetty than windsift. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>windsift</groupId>
  <artifactId>connect-worker</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>connect-runtime</artifactId>
      <version>4.4.0</version>
    </dependency>
  </dependencies>
</project>
