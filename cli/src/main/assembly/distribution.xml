<?xml version="1.0" encoding="UTF-8"?>
<!-- Three class paths, because Flink, Quarkus and the command each run in a JVM of their own. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.groupId}.${artifact.artifactId}${dashClassifier?}.jar</outputFileNameMapping>
    </dependencySet>
  </dependencySets>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/src/main/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../flink-job/target/lib</directory>
      <outputDirectory>job</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../control-plane/target/quarkus-app</directory>
      <outputDirectory>control-plane</outputDirectory>
    </fileSet>
  </fileSets>
  <files>
    <file>
      <source>${project.basedir}/../flink-job/target/m2ad-flink-job-${project.version}.jar</source>
      <outputDirectory>job</outputDirectory>
    </file>
  </files>
</assembly>
