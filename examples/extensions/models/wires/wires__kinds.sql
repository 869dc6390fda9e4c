select 'wire_differs' as kind, 'Bank differs' as title
