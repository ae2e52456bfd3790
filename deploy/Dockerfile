# m2ad's images, from a checkout in which Maven has built. docs/reference/deploy.md has the commands.

FROM eclipse-temurin:17-jre-noble AS java
RUN apt-get update \
  && apt-get install -y --no-install-recommends curl \
  && rm -rf /var/lib/apt/lists/* \
  && useradd --uid 10001 --user-group --no-create-home --home-dir /tmp m2ad \
  && install -d -o m2ad -g m2ad /var/lib/m2ad
# Each of glibc's arenas keeps memory that native code has freed.
ENV MALLOC_ARENA_MAX=2
USER 10001:10001
WORKDIR /var/lib/m2ad

FROM java AS control-plane
COPY cli/target/m2ad/control-plane /opt/m2ad/control-plane
ENV M2AD_DATA_DIR=/var/lib/m2ad QUARKUS_HTTP_HOST=0.0.0.0
EXPOSE 8080
HEALTHCHECK --start-period=1m CMD ["curl", "-fsS", "http://127.0.0.1:8080/q/health/ready"]
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+UseSerialGC", "-XX:SurvivorRatio=2", \
  "--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow", \
  "-jar", "/opt/m2ad/control-plane/quarkus-run.jar"]

# The job with a Flink of its own. It goes on from the last checkpoint in its volume.
FROM java AS local-job
COPY cli/target/m2ad/job /opt/m2ad/job
EXPOSE 9249
HEALTHCHECK --start-period=1m CMD ["curl", "-fsS", "http://127.0.0.1:9249/health/ready"]
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError", \
  "--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow", \
  "--add-opens=java.base/java.util=ALL-UNNAMED", "--add-opens=java.base/java.lang=ALL-UNNAMED", \
  "-cp", "/opt/m2ad/job/*", "io.m2ad.job.LocalJob", "/var/lib/m2ad", "0.0.0.0", "9249"]

# The job for a Flink cluster in application mode.
FROM flink:2.3.0-java17 AS flink-job
COPY flink-job/target/m2ad-job.jar /opt/flink/usrlib/m2ad-job.jar
# As a plugin, it makes checkpoints in a file: folder outlast a power loss.
COPY flink-job/target/m2ad-job.jar /opt/flink/plugins/m2ad/m2ad-job.jar
USER 9999:9999

# Mount the agent's file at this path, with "dataDir: /var/lib/m2ad".
FROM java AS edge
COPY edge-agent/target/m2ad-edge.jar /opt/m2ad/m2ad-edge.jar
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+UseSerialGC", "-XX:+ExitOnOutOfMemoryError", \
  "--enable-native-access=ALL-UNNAMED", "-Dsun.misc.unsafe.memory.access=allow", \
  "-jar", "/opt/m2ad/m2ad-edge.jar"]
CMD ["--config", "/etc/m2ad/edge-agent.yaml"]

# It has the control plane's user, who alone may read the logins.
FROM eclipse-mosquitto:2.0 AS mosquitto
RUN install -d -o 10001 -g 10001 /var/lib/m2ad /var/lib/mosquitto
COPY deploy/mosquitto/mosquitto.conf deploy/mosquitto/in-container /opt/m2ad/
ENV MOSQUITTO_BIND=0.0.0.0
USER 10001:10001
EXPOSE 1883 8883
ENTRYPOINT ["/bin/sh", "/opt/m2ad/in-container"]

# The command, and by default all parts in one container.
FROM java AS m2ad
COPY cli/target/m2ad /opt/m2ad
EXPOSE 8080 1883
ENTRYPOINT ["/opt/m2ad/bin/m2ad"]
CMD ["up", "--data-dir", "/var/lib/m2ad", "--bind", "0.0.0.0"]
