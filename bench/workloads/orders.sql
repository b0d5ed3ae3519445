-- Fills, indexes, joins and updates two small tables.
CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, price INTEGER);
CREATE TABLE orders (id INTEGER PRIMARY KEY, item INTEGER, note TEXT);
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 200)
INSERT INTO items SELECT i, 'item ' || (i * 7919 % 1000), i * 31 % 500 FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 800)
INSERT INTO orders SELECT i, 1 + i * i % 200, printf('%.*c', i % 90, 'x') FROM n;
CREATE INDEX by_item ON orders (item);
UPDATE orders SET note = note || id WHERE id % 3 = 0;
DELETE FROM orders WHERE id % 7 = 0;
SELECT name, count(*), sum(price), length(group_concat(note))
FROM orders JOIN items ON items.id = item GROUP BY name ORDER BY 3 DESC, 1 LIMIT 10;
