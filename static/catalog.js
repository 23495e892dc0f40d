// The list works without this file.

// A bad filter is answered with 400 and a page that says why, which htmx would otherwise drop.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.xhr.status === 400) {
    detail.shouldSwap = true;
    detail.isError = false;
  }
});

// The old list must not pass for the answer to the new filters.
for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, () => {
    document.getElementById("count").textContent = "The list could not be updated. Press Search to try again.";
  });
}

// On a phone the filters would push the results off the screen.
if (matchMedia("(max-width: 56rem)").matches) {
  document.getElementById("filters").open = false;
}
