package org.dge.internal.procedure;

import java.util.Spliterators;
import java.util.function.Consumer;
import org.dge.internal.condition.Conditions;
import org.dge.internal.control.Meter;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.query.Binding;
import org.dge.internal.query.Matches;
import org.dge.internal.query.RelationshipChoices;
import org.dge.internal.store.Caller;

/** Pulls one match from the search for each row that Cypher asks for. */
final class Rows extends Spliterators.AbstractSpliterator<MatchResult> {
  private static final int STEPS_PER_ROW = 256;

  private final Caller caller;
  private final Matches matches;
  private final Conditions conditions;
  private final Binding binding;
  private final RelationshipChoices choices;
  private final boolean everyChoice;
  private final RowMaker maker;
  private final Meter meter;
  private final Runnable finish;
  private final long limit;
  private long made;
  private boolean choosing;

  /** {@code finish} runs after the last row, since the query may go on long after that. */
  Rows(
      Caller caller,
      Plan plan,
      Options options,
      Matches matches,
      RowMaker maker,
      Meter meter,
      Runnable finish) {
    super(Long.MAX_VALUE, NONNULL);
    this.caller = caller;
    this.matches = matches;
    this.conditions = plan.conditions();
    this.binding = plan.query().newBinding();
    this.choices = new RelationshipChoices(plan.query(), binding, meter);
    this.everyChoice = plan.hasRowPerChoice(options);
    this.maker = maker;
    this.meter = meter;
    this.finish = finish;
    this.limit = options.limit();
  }

  @Override
  public boolean tryAdvance(Consumer<? super MatchResult> action) {
    if (made == limit || !caller.asUser(this::advance)) {
      made = limit;
      finish.run();
      return false;
    }
    made++;
    action.accept(maker.row(binding));
    return true;
  }

  private boolean advance() {
    meter.tick(STEPS_PER_ROW);
    if (!(choosing && choices.chooseNext())) {
      if (!matches.next(binding.nodes)) {
        return false;
      }
      choosing = everyChoice;
      if (everyChoice) {
        choices.chooseFirst();
      } else if (maker.needsRelationships() || conditions.sawError()) {
        choices.chooseAny();
      }
    }
    conditions.verify(binding);
    return true;
  }
}
