package org.dge.internal.store;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.dge.internal.control.DgeException;
import org.dge.internal.store.kernel.Versions;
import org.jspecify.annotations.Nullable;
import org.neo4j.common.DependencyResolver;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.QueryExecutionType;
import org.neo4j.graphdb.QueryStatistics;
import org.neo4j.kernel.GraphDatabaseQueryService;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.factory.KernelTransactionFactory;
import org.neo4j.kernel.impl.query.Neo4jTransactionalContext;
import org.neo4j.kernel.impl.query.Neo4jTransactionalContextFactory;
import org.neo4j.kernel.impl.query.QueryExecution;
import org.neo4j.kernel.impl.query.QueryExecutionConfiguration;
import org.neo4j.kernel.impl.query.QueryExecutionEngine;
import org.neo4j.kernel.impl.query.QueryExecutionKernelException;
import org.neo4j.kernel.impl.query.QuerySubscriber;
import org.neo4j.kernel.impl.query.TransactionalContext;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/**
 * A query in the caller's transaction, so with its writes, its privileges and no more. Its rows are
 * read piece by piece.
 *
 * <p>Cypher terminates the transaction of a query that fails. These queries only read, and their
 * errors may not count, so whenever one could be failing it holds a transaction that ignores that.
 */
public final class InnerQuery implements AutoCloseable {
  private static final Field TRANSACTION =
      Versions.field(Neo4jTransactionalContext.class, "kernelTransaction");

  /** Rows wait for their reader until they hold so much. */
  private static final long MOST_WAITING_BYTES = 1 << 20;

  private static final int BYTES_PER_ROW = 32;

  private final Statement statement;
  private final CallGuard guard;
  private final TransactionalContext context;
  private final KernelTransaction kernel;
  private final KernelTransaction unterminated;
  private final QueryExecution execution;
  private Consumer<AnyValue[]> reader = row -> {};
  private @Nullable Throwable failure;

  /** What the rows of the last read hold, and what the call is charged for them. */
  private long waitingBytes;

  private long chargedBytes;
  private boolean ended;
  private boolean abandoned;

  /** What will trip the query next, or null if nothing may any more. */
  private @Nullable CompletableFuture<Boolean> alarm;

  /** The query is wrong, or has met values that it cannot take. */
  public static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Fault(String message, Throwable original) {
      super(message, original);
    }

    /** The message without its position, for a query whose text dge has written. */
    public String reason() {
      return String.valueOf(getMessage())
          .lines()
          .findFirst()
          .orElse("")
          .replaceFirst(" \\(line \\d+, column \\d+.*", "");
    }
  }

  InnerQuery(Caller caller, CallGuard guard, Statement statement, MapValue parameters) {
    String query = statement.text();
    this.statement = statement;
    DependencyResolver services = caller.database.getDependencyResolver();
    this.guard = guard;
    this.kernel = caller.kernel;
    this.unterminated = ignoringTermination(() -> {});
    this.context =
        Neo4jTransactionalContextFactory.create(
                () -> services.resolveDependency(GraphDatabaseQueryService.class),
                services.resolveDependency(KernelTransactionFactory.class),
                TransactionalContext.DatabaseMode.SINGLE)
            .newContext(
                caller.transaction, query, parameters, QueryExecutionConfiguration.DEFAULT_CONFIG);
    QueryExecutionEngine engine = services.resolveDependency(QueryExecutionEngine.class);
    hold(unterminated);
    this.execution =
        guard.inCypher(
            () -> {
              try {
                return engine.executeQuery(query, parameters, context, false, new Subscriber());
              } catch (QueryExecutionKernelException
                  | RuntimeException
                  | StackOverflowError refusal) {
                context.close();
                throw translate(refusal);
              }
            });
    hold(caller.kernel);
  }

  /**
   * Reads up to {@code most} rows, and returns whether they were the last. It stops sooner if they
   * are large. The call is charged for them until the next read, so a reader that keeps them longer
   * must charge for that.
   */
  public boolean read(long most, Consumer<AnyValue[]> rows) {
    reader = rows;
    return ended || guard.inCypher(() -> request(most));
  }

  /**
   * Reads the first row, unless that takes too long. After so many nanoseconds it asks {@code
   * patience} for how many more it may take, and gives up at none. Returns false if it gave up,
   * which leaves the transaction unharmed.
   */
  public boolean readFirst(long nanos, LongSupplier patience, Consumer<AnyValue[]> rows) {
    tripAfter(nanos, patience);
    try {
      read(1, rows);
      return !abandoned;
    } catch (Fault fault) {
      if (abandoned) {
        return false;
      }
      throw fault;
    } finally {
      disarm();
      if (abandoned) {
        hold(unterminated);
      }
    }
  }

  public List<String> columns() {
    return List.of(execution.fieldNames());
  }

  /** For an {@code EXPLAIN} that has been read. */
  Cypher.Verdict verdict() {
    double work = 0;
    boolean reachesOut = false;
    for (ArrayDeque<ExecutionPlanDescription> left =
            new ArrayDeque<>(List.of(execution.executionPlanDescription()));
        !left.isEmpty();
        left.addAll(left.remove().getChildren())) {
      work +=
          left.element().getArguments().get("EstimatedRows") instanceof Number rows
              ? rows.doubleValue()
              : 0;
      reachesOut |=
          left.element().getName().startsWith("ProcedureCall")
              || left.element().getName().startsWith("LoadCSV");
    }
    return new Cypher.Verdict(
        columns(),
        execution.executionType().queryType() == QueryExecutionType.QueryType.READ_ONLY,
        reachesOut,
        work,
        System.nanoTime());
  }

  @Override
  public void close() {
    guard.release(chargedBytes);
    chargedBytes = 0;
    if (!ended) {
      ended = true;
      hold(unterminated);
      execution.cancel();
    }
    context.close();
  }

  private boolean request(long rows) {
    waitingBytes = 0;
    // A request cannot be taken back, and any row may be the first large one.
    for (long row = 0; row < rows && !ended && waitingBytes < MOST_WAITING_BYTES; row++) {
      try {
        execution.request(1);
        ended = !execution.await();
      } catch (Exception | StackOverflowError thrown) {
        failure = failure == null ? thrown : failure;
      }
      if (failure != null) {
        throw translate(failure);
      }
    }
    guard.release(chargedBytes);
    chargedBytes = 0;
    guard.reserve(waitingBytes);
    chargedBytes = waitingBytes;
    return ended;
  }

  /**
   * Cypher asks its context for the transaction at each step, so another in its place stops it on
   * its own thread.
   */
  private synchronized void tripAfter(long nanos, LongSupplier patience) {
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    alarm = own;
    var unused =
        own.completeOnTimeout(true, nanos, TimeUnit.NANOSECONDS)
            .thenAccept(
                late -> {
                  if (late) {
                    layTripwire(patience);
                  }
                });
  }

  private synchronized void layTripwire(LongSupplier patience) {
    if (alarm != null && failure == null && !ended) {
      hold(ignoringTermination(() -> trip(patience)));
    }
  }

  private void trip(LongSupplier patience) {
    hold(kernel);
    long more = alarm == null ? Long.MAX_VALUE : abandoned ? 0 : patience.getAsLong();
    if (more <= 0) {
      abandoned = true;
      // Cypher excuses an error within an AND or an OR, so each further read must fail too.
      hold(ignoringTermination(() -> trip(patience)));
      throw new CancellationException();
    }
    if (more < Long.MAX_VALUE) {
      tripAfter(more, patience);
    }
  }

  private synchronized void disarm() {
    CompletableFuture<Boolean> own = alarm;
    alarm = null;
    if (own != null) {
      own.complete(false);
    }
  }

  private synchronized void hold(KernelTransaction transaction) {
    try {
      TRANSACTION.set(context, transaction);
    } catch (IllegalAccessException refusal) {
      throw Versions.misfit(refusal);
    }
  }

  private RuntimeException translate(Throwable thrown) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof StackOverflowError) {
        return new Fault("The text is too deeply nested for Cypher.", cause);
      }
      // A call of dge within the query keeps the phrase of its kind.
      if (cause instanceof DgeException inner && inner.kind() != DgeException.Kind.INPUT) {
        return inner;
      }
    }

    if (thrown instanceof Error error) {
      throw error;
    }
    boolean isHosts =
        thrown instanceof Status.HasStatus known
            ? !known.status().code().serialize().matches(".*\\.(Statement|Procedure|Security)\\..*")
            : thrown instanceof DgeException;
    if (isHosts && thrown instanceof QueryExecutionKernelException wrapped) {
      return wrapped.asUserException();
    }
    return isHosts && thrown instanceof RuntimeException unchecked
        ? unchecked
        : new Fault(statement.restate(String.valueOf(thrown.getMessage())), thrown);
  }

  private KernelTransaction ignoringTermination(Runnable beforeEachRead) {
    return (KernelTransaction)
        Proxy.newProxyInstance(
            KernelTransaction.class.getClassLoader(),
            new Class<?>[] {KernelTransaction.class},
            (proxy, method, arguments) -> {
              if (method.getName().equals("dataRead") || method.getName().equals("assertOpen")) {
                beforeEachRead.run();
              }
              try {
                return method.getName().equals("markForTermination")
                    ? null
                    : method.invoke(kernel, arguments);
              } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
              }
            });
  }

  private final class Subscriber implements QuerySubscriber {
    private int columns;
    private AnyValue[] row = {};

    @Override
    public void onResult(int count) {
      columns = count;
    }

    @Override
    public void onRecord() {
      row = new AnyValue[columns];
      waitingBytes += BYTES_PER_ROW;
    }

    @Override
    public void onField(int column, AnyValue value) {
      row[column] = value;
      waitingBytes += value.estimatedHeapUsage();
    }

    @Override
    public void onRecordCompleted() {
      reader.accept(row);
    }

    @Override
    public void onError(Throwable thrown) {
      failure = failure == null ? thrown : failure;
      hold(unterminated);
    }

    @Override
    public void onResultCompleted(QueryStatistics statistics) {}
  }
}
