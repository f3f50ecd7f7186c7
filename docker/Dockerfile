# The build context is the repository's root.
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /dge
COPY pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
RUN mvn -B -q -Dmaven.test.skip=true package

FROM neo4j:5.26.30
# In lib, neo4j-admin knows dge's settings too. The entry point runs it before the script below.
COPY --from=build /dge/target/dge.jar /var/lib/neo4j/lib/dge.jar
COPY docker/add-dge.sh /opt/dge/add-dge.sh
ENV EXTENSION_SCRIPT=/opt/dge/add-dge.sh
