package org.dge.internal.store.kernel;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.kernel.internal.Version;
import org.neo4j.storageengine.api.TransactionIdStore;

/** The calls that differ between Neo4j 5.26 and 2026. */
public final class Versions {
  private static final @Nullable Method CLOSED_ID =
      Stream.of("getHighestGapFreeClosedTransactionId", "getLastClosedTransactionId")
          .map(name -> find(TransactionIdStore.class, name))
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);
  private static final @Nullable Method LANGUAGE =
      find(ProcedureCallContext.class, "calledwithQueryLanguage");

  private Versions() {}

  /** The id up to which every transaction has reached the store. */
  public static long appliedTransactionId(TransactionIdStore ids) {
    if (CLOSED_ID == null) {
      throw misfit(new NoSuchMethodException("the id of the last closed transaction"));
    }
    return (Long) call(CLOSED_ID, ids);
  }

  /** What starts a query in the caller's version of Cypher. */
  public static String cypherPrefix(ProcedureCallContext context) {
    return LANGUAGE == null
        ? ""
        : ((Enum<?>) call(LANGUAGE, context)).name().replace('_', ' ') + " ";
  }

  /** A field that Neo4j keeps to itself. */
  public static Field field(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException failure) {
      throw misfit(failure);
    }
  }

  /** Neo4j shows clients the root cause alone, so the failure rides along as suppressed. */
  public static IllegalStateException misfit(Throwable failure) {
    IllegalStateException misfit =
        new IllegalStateException(
            "dge does not fit Neo4j "
                + Version.getNeo4jVersion()
                + " ("
                + failure
                + "). Use one of the releases that its manual lists as tested.");
    misfit.addSuppressed(failure);
    return misfit;
  }

  static @Nullable Method find(Class<?> type, String name, Class<?>... parameters) {
    try {
      return type.getMethod(name, parameters);
    } catch (NoSuchMethodException older) {
      return null;
    }
  }

  static Object call(Method method, Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException failure) {
      throw misfit(failure);
    }
  }
}
