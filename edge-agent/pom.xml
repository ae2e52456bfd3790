<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.m2ad</groupId>
    <artifactId>m2ad-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>m2ad-edge-agent</artifactId>
  <description>Reads sensors, takes medians, keeps them and forwards them.</description>

  <dependencies>
    <dependency>
      <groupId>io.m2ad</groupId>
      <artifactId>m2ad-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.m2ad</groupId>
      <artifactId>m2ad-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.m2ad</groupId>
      <artifactId>m2ad-broker</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
