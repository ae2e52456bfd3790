package io.m2ad.control.api;

import jakarta.ws.rs.core.Response;

/** A request that is refused, with what the caller is told. */
public final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Response.Status status;
  private final String code;

  public ApiException(Response.Status status, String code, String detail) {
    super(detail);
    this.status = status;
    this.code = code;
  }

  public static ApiException notFound(String detail) {
    return new ApiException(Response.Status.NOT_FOUND, "not-found", detail);
  }

  public static ApiException conflict(String code, String detail) {
    return new ApiException(Response.Status.CONFLICT, code, detail);
  }

  Problem problem() {
    return Problem.of(status, code, String.valueOf(getMessage()));
  }
}
