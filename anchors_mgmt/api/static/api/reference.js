const reference = document.getElementById("reference");

window.SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  deepLinking: true,
  docExpansion: "none",
  defaultModelsExpandDepth: -1,
  showExtensions: true,
  // By default it sends the schema's address to a validator on another host.
  validatorUrl: null,
});
