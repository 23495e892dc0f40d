const holder = document.getElementById("swagger-ui");

SwaggerUIBundle({
  url: holder.dataset.schema,
  domNode: holder,
  // Deep links put a link inside each button, which a keyboard cannot work.
  deepLinking: false,
  // Both would go against the content security policy.
  syntaxHighlight: false,
  validatorUrl: null,
  defaultModelsExpandDepth: -1,
  requestInterceptor(request) {
    request.headers["X-CSRFToken"] = holder.dataset.csrfToken;
    return request;
  },
});

// Swagger UI skips a heading level, and leaves its introduction outside any landmark.
new MutationObserver(() => {
  for (const heading of holder.querySelectorAll("h3.opblock-tag")) heading.ariaLevel = "2";
  for (const introduction of holder.querySelectorAll(".information-container")) {
    introduction.role = "region";
    introduction.ariaLabel = "About this API";
  }
}).observe(holder, { childList: true, subtree: true });
