"""The REST API: tokens, what every endpoint shares, and the endpoints of this layer.

An app adds records to `/api/v1/` in its own `api` package:

    class BookSerializer(RecordSerializer):          # anchors_mgmt.api.serializers
        site_id = Reference(Site, source="site")     # an id, among those in the actor's sight

        class Meta:
            model = Book
            fields = ["id", "site_id", "name", "total_yen", "version"]
            read_only_fields = ["total_yen"]

    class Books(WritableRecords):                    # or Records, to read only
        '''The first line says what these are, in the schema.'''

        queryset = Book.objects.select_related("site")   # narrowed by `seen_by(actor)`
        serializer_class = BookSerializer
        filterset_class = BookFilter                 # optional: anchors_mgmt.api.filters
        lookup_url_kwarg = "book_id"
        read_role, write_role = Role.VIEWER, Role.MANAGER

        def save(self, values, book):                # POST and PATCH, of one or of an array
            return writes.save_book(self.actor, values, book)

        @extend_schema(request=CopySerializer, responses=BookSerializer)
        @action(["post"], detail=True)               # may take write_role=…
        def copy(self, request, book_id):
            return self.show(writes.copy(self.actor, self.get_object(), self.given(CopySerializer)))

    urlpatterns = routes({"books": Books})           # anchors_mgmt.api.base

Serializers only read types; the write function judges, and its `Refusal` becomes a 400 or a 409.
Override `in_sight` where the model has no `seen_by`. What is no list of records is an `Endpoint`.

The routes are named after `lookup_url_kwarg`. In `tests/routes/areas/`, give each the least role
that reads and, after a slash, that writes; `furnish` gives a `book_id`:

    "api-book-list": "viewer/manager", "api-book-detail": "viewer/manager",
    "api-book-copy": "manager POST",
"""
