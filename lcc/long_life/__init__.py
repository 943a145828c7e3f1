"""The long-life plan (個別施設計画), a kind of study: its inputs, documents and adoption."""
