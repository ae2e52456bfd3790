package io.m2ad.control.platform.chore;

import jakarta.annotation.Priority;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** Runs each {@link Chore} through {@link RunningChores}. */
@Chore
@Interceptor
@Priority(Interceptor.Priority.APPLICATION)
class ChoreInterceptor {
  private final RunningChores chores;

  ChoreInterceptor(RunningChores chores) {
    this.chores = chores;
  }

  @AroundInvoke
  @Nullable Object run(InvocationContext chore) throws Exception {
    chores.runUnlessStopping(chore::proceed);
    return null;
  }
}
