CREATE TABLE `crates` (
    `id`    bigint PRIMARY KEY AUTO_INCREMENT,
    `label` varchar(64),
    `seen`  tinyint,
    UNIQUE KEY `one_label` (`label`)
);
