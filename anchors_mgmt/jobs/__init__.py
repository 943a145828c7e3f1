"""Durable background work. The database is the queue's memory; Celery only carries an id."""
