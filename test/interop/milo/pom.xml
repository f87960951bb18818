<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>pci9111-opcua</groupId>
  <artifactId>milo-interop</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.eclipse.milo</groupId>
      <artifactId>milo-sdk-client</artifactId>
      <version>1.1.6</version>
    </dependency>
  </dependencies>
</project>
