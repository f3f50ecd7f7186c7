package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.store.InnerQuery;
import org.dge.internal.store.RowFeed;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** The rows of a part that Cypher runs, which is fed those of the part before it. */
final class FedRows implements RowSource {
  private final Division.InCypher part;
  private final Call call;
  private final Turn turn;
  private final Feed feed;
  private final RowFeed list;
  private @Nullable CypherRows rest;

  /** The rows before, as Cypher reads them. */
  private static final class Feed implements Iterator<AnyValue[]> {
    private final @Nullable RowSource input;
    private AnyValue @Nullable [] row;
    boolean isOpened;

    /** What the input threw, which Cypher would report as its own. */
    @Nullable RuntimeException failure;

    Feed(@Nullable RowSource input) {
      this.input = input;
    }

    @Override
    public boolean hasNext() {
      try {
        row = row != null || input == null ? row : input.next();
      } catch (RuntimeException thrown) {
        failure = thrown;
        throw thrown;
      }
      isOpened = true;
      return row != null;
    }

    @Override
    public AnyValue[] next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      AnyValue[] found = requireNonNull(row);
      row = null;
      return found;
    }
  }

  FedRows(Division.InCypher part, @Nullable RowSource input, Call call, Turn turn) {
    this.part = part;
    this.call = call;
    this.turn = turn;
    this.feed = new Feed(input);
    this.list = new RowFeed(feed);
  }

  @Override
  public AnyValue @Nullable [] next() {
    try {
      CypherRows own = rest == null ? start() : rest;
      if (turn.isLimited() && !own.awaitRow(turn.nanosLeft(), turn::nanosLeft)) {
        throw turn.end();
      }
      AnyValue[] row = own.next();
      // A plan may have no use for the rows, but it must not take them for none.
      if (feed.input != null && !feed.isOpened && list.hasSeemedEmpty()) {
        throw new Doubt("Cypher did not read the rows that dge gave it.");
      }
      return row;
    } catch (InnerQuery.Fault fault) {
      throw feed.failure != null ? feed.failure : new Doubt(fault.reason());
    } catch (RuntimeException thrown) {
      throw feed.failure != null ? feed.failure : thrown;
    }
  }

  @Override
  public boolean isReady() {
    return rest != null && rest.isReady();
  }

  @Override
  public void close() {
    if (rest != null) {
      rest.close();
    }
  }

  private CypherRows start() {
    MapValue rows = VirtualValues.map(new String[] {"rows"}, new AnyValue[] {list});
    rest =
        new CypherRows(
            call.cypher()
                .run(
                    part.query(),
                    call.options().parameters().updatedWith(Division.InCypher.FEED, rows)),
            part.outputs());
    return rest;
  }
}
