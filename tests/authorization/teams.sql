insert into users (id, title, team) values (1, 'Ada', 1), (2, 'Bram', 2), (3, 'Cleo', 1);
insert into posts (id, user_id, parent_id, title, views, team, deleted_at) values
  (1, 1, null, 'a', 10, 1, null), (2, 1, 1, 'b', 500, 2, null), (3, 3, 2, 'c', 20, 1, null), (4, 2, 1, 'd', 30, 1, null),
  (5, 1, null, 'e', 40, 1, '2020-01-01 00:00:00'), (6, 1, null, 'f', 50, 2, '2020-01-01 00:00:00');
insert into profiles (id, user_id, title, team) values (1, 1, 'a', 1), (2, 3, 'b', 2), (3, 2, 'c', 1);
insert into comments (id, post_id, title, team) values (1, 1, 'a', 1), (2, 1, 'b', 2), (3, 2, 'c', 1), (4, 3, 'd', 1);
insert into tags (id, title, team) values (1, 'a', 1), (2, 'b', 2), (3, 'c', 1), (4, 'd', 1);
insert into post_tag (post_id, tag_id, title, team) values
  (1, 1, 'a', 1), (1, 2, 'b', 1), (1, 3, 'c', 2), (2, 1, 'd', 1);
insert into taggables (tag_id, taggable_type, taggable_id) values (1, 'User', 1), (2, 'User', 1), (1, 'User', 2);
insert into images (id, imageable_type, imageable_id, title, team) values
  (1, 'Post', 1, 'a', 1), (2, 'Post', 1, 'b', 2), (3, 'Post', 2, 'c', 1), (4, 'User', 3, 'd', 2);
