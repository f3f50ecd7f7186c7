package org.dge;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.stream.Stream;
import org.dge.support.QueryCase;
import org.dge.support.TestDatabase;
import org.dge.support.Tunings;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Whole queries that were once wrong or slow, and one for each method that must not go unused. */
class QueryCasesTest {
  @TestFactory
  Stream<DynamicTest> cases() {
    TestDatabase database = TestDatabase.empty();
    return QueryCase.in("query_text", "slower", "query_values").stream()
        .filter(one -> one.needs() == null)
        .map(one -> dynamicTest(one.name(), () -> one.check(database::run)));
  }

  /** Their lists are too short for an index to pay. */
  @TestFactory
  Stream<DynamicTest> windows() {
    TestDatabase database = TestDatabase.empty();
    return QueryCase.in("query_windows").stream()
        .map(
            one ->
                dynamicTest(
                    one.name(),
                    () ->
                        one.check(
                            (query, params) ->
                                Tunings.FORCED.during(() -> database.run(query, params)))));
  }
}
