# NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --build
services:
  neo4j:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to at least 8 characters}"
      NEO4J_server_jvm_additional: "--add-modules=jdk.incubator.vector"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    volumes:
      - data:/data

volumes:
  data:
