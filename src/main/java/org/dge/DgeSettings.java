package org.dge;

import static org.neo4j.configuration.SettingConstraints.min;
import static org.neo4j.configuration.SettingValueParsers.BYTES;
import static org.neo4j.configuration.SettingValueParsers.INT;

import org.neo4j.configuration.Description;
import org.neo4j.configuration.SettingImpl;
import org.neo4j.configuration.SettingsDeclaration;
import org.neo4j.graphdb.config.Setting;

/** The settings that dge adds to {@code neo4j.conf}. */
public final class DgeSettings implements SettingsDeclaration {
  @Description(
      "The most heap that dge's cached snapshots and plans hold, over all databases. 0 turns the"
          + " cache off. The default is a quarter of the heap.")
  public static final Setting<Long> CACHE_MAX_SIZE =
      SettingImpl.newBuilder(
              "server.dge.cache.max_size", BYTES, Runtime.getRuntime().maxMemory() / 4)
          .addConstraint(min(0L))
          .build();

  @Description(
      "The most worker threads that all dge calls use at once. The default is the number of"
          + " processors.")
  public static final Setting<Integer> WORKERS_MAX =
      SettingImpl.newBuilder(
              "server.dge.workers.max", INT, Runtime.getRuntime().availableProcessors())
          .addConstraint(min(0))
          .build();

  /** For Neo4j's service loader. */
  public DgeSettings() {}
}
